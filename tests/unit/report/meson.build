unit_tests += []
unit_tests += ['report/html']
