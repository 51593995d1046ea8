library_sources += files(
  'choices.c',
  'describe.c',
  'info.c',
  'job.c',
  'options.c',
  'terrain.c',
)
