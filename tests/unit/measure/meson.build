unit_tests += ['measure/error']
