unit_tests += ['geom/frame', 'geom/hull', 'geom/predicates', 'geom/sort']
