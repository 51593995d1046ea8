unit_tests += ['base/containers']
