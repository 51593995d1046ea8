library_sources += files(
  '2dm.c',
  'assemble.c',
  'landxml.c',
  'lattice.c',
  'mesh_file.c',
  'obj.c',
  'parser.c',
  'ply.c',
  'polygons.c',
  'scanner.c',
)
