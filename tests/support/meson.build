support_sources = []
support_sources += files('scratch.c')
support_sources += files('sheets.c')
support_sources += files('terrains.c')
support_sources += files('oracles.c')
support_sources += files('exact.c', 'lines.c', 'meshes.c')
support_sources += files('commands.c')
# Only for the programs that ask for it.
faulty_disk = declare_dependency(sources: files('faulty_disk.c'))
