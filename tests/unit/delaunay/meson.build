unit_tests += []
unit_tests += ['delaunay/order']
