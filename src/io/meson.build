library_dependencies += [
  dependency('gdal', version: '>=3.6', include_type: 'system'),
  dependency('proj', include_type: 'system'),
]
subdir('read')
subdir('write')
