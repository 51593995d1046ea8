cli_sources = files(
  'command_build.c',
  'command_info.c',
  'commands.c',
  'completion.c',
  'help.c',
  'man_page.c',
  'options.c',
  'outcome.c',
  'parse.c',
  'process.c',
  'suggest.c',
  'terminal.c',
  'values.c',
)
cli_dependencies = [tinsmith_dependency, cc.find_library('m', required: false)]
cli_sources += files(
  'command_check.c', 'command_convert.c', 'command_sample.c', 'command_voronoi.c', 'tin_options.c',
)
cli_sources += files('command_compare.c')
cli_sources += files('tile_options.c')
