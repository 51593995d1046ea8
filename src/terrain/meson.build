library_sources += files('grid.c')
library_sources += files('scan.c', 'scan_plain.c', 'spans.c')
if host_machine.cpu_family() == 'x86_64'
  library_sources += files('scan_avx2.c', 'scan_avx512.c')
endif
library_sources += files('cells.c', 'clip.c', 'domain.c', 'drape.c', 'outline.c')
library_sources += files('ground_grid.c', 'ground_surface.c', 'lines.c')
