library_dependencies += dependency('json-c', version: '>=0.15', include_type: 'system')
library_sources += files(
  'csv.c',
  'formats.c',
  'json.c',
  'leaves.c',
  'report.c',
  'text.c',
  'wording.c',
)
subdir('html')
