library_sources += files('points.c', 'vip.c', 'vip_threshold.c')
library_sources += files(
  'datum.c', 'draft.c', 'edits.c', 'greedy.c', 'grow.c', 'insert.c', 'patches.c', 'polish.c',
  'prune.c', 'refill.c', 'refine.c', 'shake.c', 'site.c', 'star.c',
)
