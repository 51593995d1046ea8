/* The cells that a selection may add to a surface. */
#ifndef TIN_TERRAIN_CELLS_H
#define TIN_TERRAIN_CELLS_H

#include "mesh/surface.h"
#include "terrain/grid.h"

/* Replaces `cells` with the valid centres on a segment, in order and without its ends. With a
 * `reach`, a small share of a cell, those that near it count too. */
tin_status tin_cells_near_segment(tin_context *context, const tin_grid *grid, const tin_point *from,
                                  const tin_point *to, double reach, tin_point_array *cells);

/* One value for each cell: 0 if it is valid, on or inside the surface, and neither a vertex nor on
 * a sealed edge; else NaN. Release it with tin_free, even after a failure. */
tin_status tin_mark_free_cells(tin_context *context, const tin_grid *grid,
                               const tin_surface *surface, float **marks);

#endif
