library_sources += files('delaunay.c', 'insert.c')
library_sources += files('order.c')
library_sources += files('constrain.c', 'overlay.c', 'region.c', 'voronoi.c')
