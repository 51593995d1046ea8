library_sources += files('context.c', 'heap.c', 'memory.c', 'parallel.c')
library_dependencies += dependency('openmp')
