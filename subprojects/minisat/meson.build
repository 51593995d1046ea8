project('minisat', 'cpp', license: 'MIT', default_options: ['cpp_std=c++11', 'warning_level=2'])

# The shared library: Debian's static one is not position-independent. There is no pkg-config file.
minisat = meson.get_compiler('cpp').find_library(
  'minisat', has_headers: 'minisat/core/Solver.h', static: false,
)

two_sat_dependency = declare_dependency(
  link_with: static_library(
    'two-sat', 'two_sat.cpp',
    dependencies: minisat,
    gnu_symbol_visibility: 'inlineshidden',
    pic: true,
  ),
  include_directories: include_directories('.'),
)
