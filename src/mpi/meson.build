mpi_dependency = dependency('mpi', language: 'c', required: get_option('mpi'), include_type: 'system')
if mpi_dependency.found()
  executable(
    'tinsmith-mpi', files('crew.c', 'main.c'),
    include_directories: include_directories('..'),
    link_with: cli_library,
    dependencies: [cli_dependencies, mpi_dependency, dependency('threads')],
    install: true,
    install_rpath: installed_library_path,
  )
endif
