unit_tests += ['terrain/scan']
unit_tests += ['terrain/lines', 'terrain/outline']
