library_sources += files(
  'buffer.c', 'choices.c', 'costs.c', 'criteria.c', 'exact.c', 'fans.c', 'fit.c', 'lop_max.c',
  'lop_sum.c', 'optimize.c', 'score.c', 'search.c', 'type_o.c',
)
library_dependencies += subproject('minisat').get_variable('two_sat_dependency')
