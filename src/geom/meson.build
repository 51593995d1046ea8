library_sources += files(
  'box_tree.c',
  'expansion.c',
  'frame.c',
  'hull.c',
  'predicates.c',
  'sort.c',
)
