/* Forcing edges into a constrained Delaunay triangulation that covers a convex region. */
#ifndef TIN_DELAUNAY_CONSTRAIN_H
#define TIN_DELAUNAY_CONSTRAIN_H

#include "mesh/surface.h"

/* The way from a vertex straight towards a point, as far as the first vertex on the line or the
 * first constrained edge across it. All zeros is a new one, and it may be used again. */
typedef struct {
    tin_index_array crossed; /* half-edges, each from the way's right to its left */
    bool is_blocked;         /* the last of them is constrained */
    uint32_t end;            /* unless blocked: an edge that leaves the vertex reached */
    /* If nothing is crossed: the edge that makes the way. It points forward, unless only its
     * reverse exists. */
    uint32_t along;

    tin_index_array rim, gaps; /* working memory */
} tin_corridor;

void tin_corridor_free(tin_corridor *corridor);

/* Starts at the origin of edge `start`. `to` must be another vertex's position. */
tin_status tin_corridor_trace(tin_context *context, const tin_surface *surface, uint32_t start,
                              const tin_point *to, tin_corridor *corridor);

/* Makes an unblocked corridor one edge with these flags, and updates `along` and `end`. The
 * triangles on both sides are constrained Delaunay again. */
tin_status tin_corridor_constrain(tin_context *context, tin_surface *surface, uint32_t flags,
                                  tin_corridor *corridor);

#endif
