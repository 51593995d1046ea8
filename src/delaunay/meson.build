library_sources += files(
  'constrain.c',
  'delaunay.c',
  'insert.c',
  'order.c',
  'overlay.c',
  'region.c',
  'voronoi.c',
)
