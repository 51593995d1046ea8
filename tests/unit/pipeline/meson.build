unit_tests += ['pipeline/api']
unit_tests += ['pipeline/compare']
unit_tests += ['pipeline/random_builds']
unit_tests += ['pipeline/random_tiles']
unit_tests += ['pipeline/tile_parts']
unit_tests += ['pipeline/threads']
unit_test_extras += {'pipeline/threads': declare_dependency(link_args: '-Wl,--wrap=tin_parallel_for')}
unit_tests += ['pipeline/faults']
unit_test_extras += {'pipeline/faults': [faulty_disk, declare_dependency(link_args: '-Wl,--wrap=clock_gettime')]}
