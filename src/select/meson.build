library_sources += files('points.c', 'vip.c', 'vip_threshold.c')
