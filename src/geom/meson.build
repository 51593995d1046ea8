library_sources += files('frame.c')
library_sources += files('expansion.c', 'hull.c', 'predicates.c', 'sort.c')
library_sources += files('box_tree.c')
