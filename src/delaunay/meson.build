library_sources += files('delaunay.c', 'insert.c')
library_sources += files('order.c')
