library_dependencies += dependency('cairo', include_type: 'system')
library_sources += files(
  'compare_page.c',
  'error_field.c',
  'error_figures.c',
  'figure.c',
  'html.c',
  'map.c',
  'mesh_map.c',
  'page.c',
  'plot.c',
  'surface_page.c',
  'trial_chart.c',
)
