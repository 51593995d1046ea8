unit_tests += ['delaunay/delaunay', 'delaunay/order', 'delaunay/properties']
unit_tests += ['delaunay/region', 'delaunay/voronoi']
