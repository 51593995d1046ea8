#ifndef TIN_TERRAIN_CLIP_H
#define TIN_TERRAIN_CLIP_H

#include "mesh/surface.h"

/* Triangulates the union of the polygons, without heights, so that its border edges are all of
 * their rings that matters. A ring that crosses itself encloses by the even-odd rule. `area` must
 * be empty but for its frame, and needs freeing even after a failure. */
tin_status tin_clip_union(tin_context *context, const tin_line_set *polygons, double tolerance,
                          tin_surface *area);

#endif
