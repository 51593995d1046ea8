test_dependencies = [
  internal_dependency,
  dependency('cmocka', include_type: 'system'),
  cc.find_library('gmp'),
]
test_includes = include_directories('.')

subdir('support')
test_support = static_library(
  'test-support', support_sources,
  include_directories: test_includes,
  dependencies: test_dependencies,
)

# Each folder lists its programs, one to a file: 'mesh/flips' is unit/mesh/test_flips.c.
unit_tests = []
unit_test_extras = {} # a further dependency, by the program's name
foreach folder : [
  'base', 'geom', 'mesh', 'delaunay', 'terrain', 'measure', 'select', 'optimize', 'read', 'write',
  'report', 'pipeline',
]
  subdir('unit' / folder)
endforeach

race_options = [
  'suppressions=tests/races.supp', 'halt_on_error=1',
  # Otherwise threads that use files are taken to wait for each other.
  'io_sync=0',
  # Otherwise a race whose first access is forgotten goes unreported, and all later ones there too.
  'history_size=7', 'suppress_equal_addresses=0',
]

foreach name : unit_tests
  parts = name.split('/')
  program = executable(
    'test_' + name.underscorify(), 'unit' / parts[0] / 'test_' + parts[1] + '.c',
    include_directories: test_includes,
    dependencies: [test_dependencies, unit_test_extras.get(name, [])],
    link_with: test_support,
  )
  test(
    name.underscorify(), program,
    suite: parts[0],
    protocol: 'tap',
    env: {
      # Unless told to, cmocka prints no TAP and Meson counts the program as skipped.
      'CMOCKA_MESSAGE_OUTPUT': 'TAP',
      'LSAN_OPTIONS': 'suppressions=tests/leaks.supp',
      'TSAN_OPTIONS': ' '.join(race_options),
    },
    workdir: meson.project_source_root(),
    timeout: 600,
  )
endforeach

subdir('fuzz')
subdir('bench')
