project(
  'tinsmith', 'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>=0.61',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=2'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  # Contraction into fused multiply-adds breaks exact predicates and makes meshes depend on the CPU.
  '-ffp-contract=off', '-fno-math-errno',
  '-D_XOPEN_SOURCE=700', '-D_DEFAULT_SOURCE', '-D_FILE_OFFSET_BITS=64',
  '-DTIN_VERSION_STRING="@0@"'.format(meson.project_version()),
  '-Wshadow', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wvla', '-Wformat=2',
  language: 'c',
)

public_includes = include_directories('include')
private_includes = include_directories('include', 'src')

# Each folder adds its own sources and dependencies, and uses only the folders before it.
library_sources = []
library_dependencies = [cc.find_library('m', required: false), dependency('threads')]
subdir('src/base')
subdir('src/geom')
subdir('src/mesh')
subdir('src/delaunay')
subdir('src/terrain')
subdir('src/measure')
subdir('src/select')
subdir('src/optimize')
subdir('src/io')
subdir('src/report')
subdir('src/pipeline')

# The tests link this archive, where the internal functions are still visible.
internal_library = static_library(
  'tinsmith-internal', library_sources,
  include_directories: private_includes,
  dependencies: library_dependencies,
  gnu_symbol_visibility: 'hidden',
  pic: true,
)
internal_dependency = declare_dependency(
  link_with: internal_library,
  include_directories: private_includes,
  dependencies: library_dependencies,
)

libtinsmith = shared_library(
  'tinsmith',
  link_whole: internal_library,
  dependencies: library_dependencies,
  link_args: '-Wl,--version-script=' + meson.current_source_dir() / 'src/exports.map',
  link_depends: 'src/exports.map',
  version: meson.project_version(),
  install: true,
)
install_subdir('include/tinsmith', install_dir: get_option('includedir'))
# Not made from the target, which would make callers install GDAL's headers to read it.
import('pkgconfig').generate(
  name: 'Tinsmith',
  filebase: 'tinsmith',
  description: 'Small, accurate TINs from elevation rasters and points',
  libraries: ['-L${libdir}', '-ltinsmith'],
)
tinsmith_dependency = declare_dependency(link_with: libtinsmith, include_directories: public_includes)

subdir('src/cli')
# Outside /usr, the loader may not look where the library is.
installed_library_path = ''
if get_option('prefix') != '/usr'
  installed_library_path = get_option('prefix') / get_option('libdir')
endif
# All of the command but its main, which tinsmith-mpi shares.
cli_library = static_library('tinsmith-cli', cli_sources, dependencies: cli_dependencies)
tinsmith = executable(
  'tinsmith', 'src/cli/main.c',
  link_with: cli_library,
  dependencies: cli_dependencies,
  install: true,
  install_rpath: installed_library_path,
)
subdir('src/mpi')

# Both come from the command's own option tables.
custom_target(
  output: 'tinsmith.1',
  command: [tinsmith, '--man-page'],
  capture: true,
  install: true,
  install_dir: get_option('mandir') / 'man1',
)
custom_target(
  output: 'tinsmith.bash',
  command: [tinsmith, '--bash-completion'],
  capture: true,
  install: true,
  install_dir: get_option('datadir') / 'bash-completion/completions',
)

if get_option('tests')
  subdir('tests')
endif
