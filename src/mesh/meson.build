library_sources += files('mesh.c', 'surface.c')
library_sources += files('locate.c', 'validate.c')
library_sources += files('regions.c')
library_sources += files('census.c')
