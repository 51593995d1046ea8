unit_tests += ['pipeline/api']
unit_tests += ['pipeline/compare']
unit_tests += ['pipeline/random_builds']
