# fuzz_NAME.c, with its seeds in corpus/NAME/. The tests replay the seeds; scripts/fuzz.sh fuzzes.
fuzz_targets = []
fuzz_targets += ['2dm', 'landxml_surface', 'obj', 'ply']
fuzz_targets += ['json_points', 'landxml_points', 'raster_guards', 'table']

foreach name : fuzz_targets
  source = 'fuzz_' + name + '.c'
  replay = executable(
    'replay_' + name, source, 'replay.c',
    include_directories: test_includes,
    dependencies: test_dependencies,
  )
  test(
    'replay_' + name, replay,
    args: [meson.current_source_dir() / 'corpus' / name],
    suite: 'fuzz',
    protocol: 'tap',
    env: {'CMOCKA_MESSAGE_OUTPUT': 'TAP'},
    timeout: 600,
  )
  if cc.get_id() == 'clang'
    executable(
      'fuzz_' + name, source,
      include_directories: test_includes,
      dependencies: test_dependencies,
      link_args: ['-fsanitize=fuzzer'],
      build_by_default: false,
    )
  endif
endforeach
