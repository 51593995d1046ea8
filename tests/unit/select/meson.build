unit_tests += ['select/adaptive']
unit_tests += ['select/points', 'select/tangles', 'select/vip']
