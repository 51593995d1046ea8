library_sources += files(
  'formats.c',
  'input.c',
  'lines.c',
  'location.c',
  'onto.c',
  'points.c',
  'raster_cells.c',
  'raster_open.c',
  'raster_size.c',
  'vector.c',
)
