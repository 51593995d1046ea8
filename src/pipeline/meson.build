library_sources += files(
  'build.c',
  'build_report.c',
  'choices.c',
  'clipped.c',
  'describe.c',
  'info.c',
  'job.c',
  'make.c',
  'model.c',
  'options.c',
  'plan.c',
  'stage_extras.c',
  'stage_measure.c',
  'stage_optimize.c',
  'stage_select.c',
  'terrain.c',
)
library_sources += files('check.c', 'convert.c', 'import.c', 'layer_job.c', 'sample.c', 'voronoi.c')
library_sources += files(
  'compare.c', 'compare_lists.c', 'compare_plan.c', 'compare_report.c', 'compare_study.c',
)
subdir('tiles')
