library_sources += files('error.c')
library_sources += files('checkpoints.c', 'shape.c')
