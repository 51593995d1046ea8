unit_tests += ['write/faults', 'write/number', 'write/transaction', 'write/writer']
