library_sources += files('error.c', 'percentile.c', 'sweep.c')
library_sources += files('checkpoints.c', 'shape.c')
