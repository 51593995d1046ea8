library_dependencies += [
  dependency('gdal', version: '>=3.6', include_type: 'system'),
  dependency('proj', include_type: 'system'),
  dependency('expat', include_type: 'system'),
]
library_sources += files(
  'crs.c',
  'gdal_scope.c',
  'ground_scale.c',
  'landxml_header.c',
  'machine.c',
  'pair_map.c',
  'reproject.c',
  'text.c',
  'units.c',
  'xml.c',
)
subdir('read')
subdir('write')
subdir('mesh')
