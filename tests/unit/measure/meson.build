unit_tests += ['measure/error']
unit_tests += ['measure/checkpoints', 'measure/shape']
