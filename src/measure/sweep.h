/* The order in which to scan a coarse TIN: west to east, in bands of rows. Reading the cells takes
 * longer than the arithmetic, and in this order the scanner can ask for them ahead of time. */
#ifndef TIN_MEASURE_SWEEP_H
#define TIN_MEASURE_SWEEP_H

#include "mesh/surface.h"
#include "terrain/grid.h"

/* Whether the triangles are large enough to repay sorting. */
bool tin_is_worth_sweeping(const tin_surface *surface, const tin_grid *grid);

/* Fills `order` with every triangle's number. */
tin_status tin_sweep_order(tin_context *context, const tin_surface *surface, const tin_grid *grid,
                           uint32_t *order);

#endif
