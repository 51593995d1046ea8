support_sources = files()
support_sources += files('scratch.c', 'sheets.c')
support_sources = files('terrains.c')
