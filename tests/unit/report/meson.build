unit_tests += ['report/html', 'report/report']
