library_sources += files('error.c', 'percentile.c')
library_sources += files('checkpoints.c', 'shape.c')
