unit_tests += ['read/allocations', 'read/numbers', 'read/table', 'read/windows']
