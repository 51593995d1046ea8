library_sources += files(
  'formats.c',
  'input.c',
  'location.c',
  'points.c',
  'raster_cells.c',
  'raster_open.c',
  'raster_size.c',
)
