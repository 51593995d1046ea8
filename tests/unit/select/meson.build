unit_tests += ['select/adaptive']
