/* The constrained Delaunay triangulation of a region, which may have holes and islands. */
#ifndef TIN_DELAUNAY_REGION_H
#define TIN_DELAUNAY_REGION_H

#include "delaunay/delaunay.h"

/* A line that the mesh must follow, and the link flags its edges get. With TIN_LINK_BORDER it
 * bounds the region, which is on its left. */
typedef struct {
    tin_point from, to;
    uint32_t flags;
} tin_segment;

typedef TIN_ARRAY(tin_segment) tin_segment_array;

/* Appends a surface's border and constrained edges, each once. */
tin_status tin_surface_segments(tin_context *context, const tin_surface *surface,
                                tin_segment_array *segments);

/* Like tin_delaunay, but covers only the region, and drops the vertices outside it. Segments end at
 * vertices and are split at those they pass through; they must not cross (see overlay.h). */
tin_status tin_delaunay_of_region(tin_context *context, tin_surface *surface,
                                  const tin_segment_array *segments, tin_insertion method);

/* Triangulates a surface anew, within the same border and with the same constraints, so as to take
 * in the vertices that were appended to it. Vertices are renumbered. */
tin_status tin_delaunay_rebuild(tin_context *context, tin_surface *surface, tin_insertion method);

#endif
