unit_tests += ['report/html', 'report/report']
unit_tests += ['report/short_memory']
unit_test_extras += {'report/short_memory': cc.find_library('dl', required: false)}
