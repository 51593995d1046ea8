unit_tests += ['write/faults', 'write/number', 'write/transaction', 'write/writer']
unit_test_extras += {'write/transaction': faulty_disk}
