support_sources = []
support_sources += files('scratch.c')
support_sources += files('sheets.c')
support_sources += files('terrains.c')
support_sources += files('oracles.c')
support_sources += files('exact.c', 'lines.c', 'meshes.c')
