library_sources += files(
  'choices.c',
  'describe.c',
  'info.c',
  'job.c',
  'options.c',
  'terrain.c',
)
library_sources += files('convert.c', 'import.c', 'layer_job.c', 'sample.c')
