unit_tests += ['pipeline/api']
