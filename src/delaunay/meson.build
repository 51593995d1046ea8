library_sources += files('delaunay.c', 'insert.c')
