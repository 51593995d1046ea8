/* Adding one vertex to a constrained Delaunay triangulation. */
#ifndef TIN_DELAUNAY_INSERT_H
#define TIN_DELAUNAY_INSERT_H

#include "mesh/flips.h"
#include "mesh/walk.h"

/* The flip rule of Lawson's algorithm; `surface` is a tin_surface. An edge that breaks the circle
 * test always has a strictly convex quadrilateral. */
static inline bool tin_breaks_delaunay(void *surface, uint32_t edge)
{
    const tin_surface *s = surface;
    const uint32_t twin = s->mesh.link[edge];
    return tin_in_circle(tin_surface_origin(s, edge), tin_surface_origin(s, twin),
                         tin_surface_origin(s, tin_edge_previous(edge)),
                         tin_surface_origin(s, tin_edge_previous(twin)));
}

typedef struct {
    uint32_t origin, link;
} tin_rim_edge;

/* Working memory, kept from one insertion to the next. All zeros is a new one. */
typedef struct {
    tin_index_array pending;
    tin_index_array cavity;
    TIN_ARRAY(tin_rim_edge) rim;
} tin_insert_scratch;

void tin_insert_scratch_free(tin_insert_scratch *scratch);

/* Both take a place that is in a triangle or on an edge, and room for two more triangles. The
 * halves of a split edge keep its flags. Afterwards the mesh's last triangle has the vertex as a
 * corner. */

static inline tin_status tin_insert_by_flips(tin_context *context, tin_surface *surface,
                                             uint32_t vertex, tin_place place,
                                             tin_insert_scratch *scratch)
{
    TIN_TRY(TIN_ARRAY_RESERVE(context, &scratch->pending, 4));
    /* Local copies, which the compiler can keep in registers while the mesh's arrays change. */
    tin_index_array pending = scratch->pending;
    pending.count = 3;
    if (place.kind == TIN_IN_TRIANGLE)
        tin_mesh_split_triangle(&surface->mesh, place.edge / 3, vertex, pending.items);
    else
        pending.count =
            (size_t)tin_mesh_split_edge(&surface->mesh, place.edge, vertex, pending.items);
    const tin_status status = tin_mesh_flip_pending(context, &surface->mesh, &pending,
                                                    TIN_RECHECK_FAR, tin_breaks_delaunay, surface);
    scratch->pending = pending;
    return status;
}

/* Watson's: removes the triangles whose circles hold the vertex, and joins it to the cavity's rim.
 * The place must not be on a constrained inner edge. */
tin_status tin_insert_by_cavity(tin_context *context, tin_surface *surface, uint32_t vertex,
                                tin_place place, tin_insert_scratch *scratch);

#endif
