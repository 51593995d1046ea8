/* The boundary buffer: the vertices nearest the outline, whose slivers would hide every gain. */
#ifndef TIN_OPTIMIZE_BUFFER_H
#define TIN_OPTIMIZE_BUFFER_H

#include "geom/box_tree.h"
#include "mesh/surface.h"

/* Takes `percent` of the vertices, rounded, or all those on the outline if they are more, and flags
 * each triangle that touches one. `vertices` is a tree of the surface's. */
tin_status tin_mark_buffer(tin_context *context, const tin_surface *surface,
                           const tin_box_tree *vertices, double percent, bool *triangles);

#endif
