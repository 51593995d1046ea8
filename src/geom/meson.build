library_sources += files('frame.c')
