/* The exact 95th percentile of a TIN's absolute errors, without holding them all. */
#ifndef TIN_MEASURE_PERCENTILE_H
#define TIN_MEASURE_PERCENTILE_H

#include "measure/parts.h"

/* `maxima` has a bound on each triangle's errors, and `cells`, the number covered, is not zero. */
tin_status tin_find_le95(tin_context *context, const tin_surface *surface, const tin_grid *grid,
                         const float *maxima, uint64_t cells, double *le95);

#endif
