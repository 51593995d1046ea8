unit_tests += ['write/commands', 'write/faults', 'write/number', 'write/transaction', 'write/writer']
