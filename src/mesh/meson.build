library_sources += files(
  'census.c',
  'locate.c',
  'mesh.c',
  'regions.c',
  'surface.c',
  'validate.c',
)
