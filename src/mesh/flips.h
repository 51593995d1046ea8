/* The flip engine: Lawson's procedure, for any rule that says when a flip is an improvement. */
#ifndef TIN_MESH_FLIPS_H
#define TIN_MESH_FLIPS_H

#include "mesh/mesh.h"

/* Asked of free edges only. The flip follows at once if the answer is true, so a rule may update
 * its own records first. It must refuse quadrilaterals that are not strictly convex. */
typedef bool (*tin_flip_rule)(void *data, uint32_t edge);

typedef enum {
    TIN_RECHECK_FAR, /* the two sides away from the edge's apex: enough after inserting that apex */
    TIN_RECHECK_ALL
} tin_recheck;

/* Tries the pending edges, and those around each flip, until none is left. Inlined, so that the
 * rule is too. */
static inline __attribute__((always_inline)) tin_status
tin_mesh_flip_pending(tin_context *context, tin_mesh *mesh, tin_index_array *pending,
                      tin_recheck recheck, tin_flip_rule rule, void *data)
{
    while (pending->count > 0) {
        const uint32_t edge = pending->items[--pending->count];
        if (!tin_mesh_is_free(mesh, edge) || !rule(data, edge))
            continue;
        const uint32_t twin = mesh->link[edge];
        tin_mesh_flip(mesh, edge);
        TIN_TRY(TIN_ARRAY_RESERVE(context, pending, pending->count + 4));
        if (recheck == TIN_RECHECK_ALL) {
            pending->items[pending->count++] = tin_edge_next(edge);
            pending->items[pending->count++] = twin;
        }
        pending->items[pending->count++] = tin_edge_next(twin);
        pending->items[pending->count++] = edge;
    }
    return TIN_OK;
}

#endif
