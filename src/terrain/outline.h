/* The border of the region that a raster's TIN covers: the union of the lattice squares with four
 * valid corners and the half-squares with three. */
#ifndef TIN_TERRAIN_OUTLINE_H
#define TIN_TERRAIN_OUTLINE_H

#include "delaunay/region.h"
#include "terrain/grid.h"

/* Appends the border's straight sides, corner to corner, with the region on their left. They come
 * row by row, not as rings, and touch only at their ends. Needs four bytes for each column. */
tin_status tin_outline_trace(tin_context *context, const tin_grid *grid, tin_segment_array *sides);

/* Appends each row's first and last valid cell. Their convex hull is that of all valid cells. */
tin_status tin_outline_row_ends(tin_context *context, const tin_grid *grid, tin_point_array *cells);

#endif
