# Timing programs, which the harness builds when a section first runs one.

# NAME.c, linked with the library's internals and the tests' support.
bench_programs = []
bench_programs += ['delaunay']
bench_programs += ['optimize']
bench_programs += ['points']
bench_programs += ['shapefile']
bench_programs += ['scan']

# NAME.cpp, wrapping another tool, with the libraries it links.
bench_peers = {}
bench_peers += {'cgal': ['-lgmp', '-lmpfr']}

foreach name : bench_programs
  executable(
    name, name + '.c',
    include_directories: test_includes,
    dependencies: test_dependencies,
    link_with: test_support,
    build_by_default: false,
  )
endforeach

add_languages('cpp', native: false)
foreach name, libraries : bench_peers
  executable(
    name, name + '.cpp',
    include_directories: [test_includes, private_includes],
    cpp_args: ['-DNDEBUG'],
    link_args: libraries,
    override_options: ['cpp_std=c++17'],
    build_by_default: false,
  )
endforeach
