unit_tests += ['mesh/locate', 'mesh/mesh', 'mesh/validate']
