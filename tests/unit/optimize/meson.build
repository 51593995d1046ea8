unit_tests += ['optimize/error', 'optimize/exact', 'optimize/lop', 'optimize/type_o']
unit_tests += ['optimize/choices']
