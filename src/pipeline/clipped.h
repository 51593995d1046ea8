/* How much of a terrain --clip keeps, which is what a percentage of vertices is taken of. */
#ifndef TIN_PIPELINE_CLIPPED_H
#define TIN_PIPELINE_CLIPPED_H

#include "pipeline/terrain.h"

/* The valid cells inside the polygons. A window leaves its southern and western seams to its
 * neighbours, so that the counts of a raster's tiles add up. */
tin_status tin_count_kept_cells(tin_context *context, const tin_line_set *clip,
                                const tin_grid *grid, uint64_t *count);

/* The valid cells or the points inside the polygons; all of them if there are none. */
tin_status tin_count_kept(tin_context *context, const tin_line_set *clip,
                          const tin_terrain *terrain, uint64_t *count);

#endif
