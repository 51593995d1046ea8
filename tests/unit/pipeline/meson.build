unit_tests += ['pipeline/api']
unit_tests += ['pipeline/compare']
