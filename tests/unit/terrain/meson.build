unit_tests += ['terrain/scan']
