support_sources = files()
support_sources += files('scratch.c', 'sheets.c')
