library_sources += files('mesh.c', 'surface.c')
