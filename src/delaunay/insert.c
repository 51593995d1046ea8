#include "delaunay/insert.h"

void tin_insert_scratch_free(tin_insert_scratch *scratch)
{
    tin_free(scratch->pending.items);
    tin_free(scratch->cavity.items);
    tin_free(scratch->rim.items);
    *scratch = (tin_insert_scratch){0};
}

static bool circle_beyond_holds(const tin_surface *surface, uint32_t edge, const tin_point *point)
{
    if (!tin_mesh_is_free(&surface->mesh, edge))
        return false;
    const uint32_t twin = surface->mesh.link[edge];
    return tin_in_circle(tin_surface_origin(surface, twin), tin_surface_origin(surface, edge),
                         tin_surface_origin(surface, tin_edge_previous(twin)), point);
}

/* The cavity's triangles form a tree, so a depth-first search needs no marks, and meets the rim's
 * edges counter-clockwise, starting with `first`. */
static tin_status dig_cavity(tin_context *context, const tin_surface *surface,
                             const tin_point *point, uint32_t first, tin_insert_scratch *scratch)
{
    const tin_mesh *mesh = &surface->mesh;
    tin_index_array *pending = &scratch->pending;
    scratch->cavity.count = scratch->rim.count = pending->count = 0;
    TIN_TRY(TIN_ARRAY_PUSH(context, &scratch->cavity, first / 3));
    TIN_TRY(TIN_ARRAY_RESERVE(context, pending, 3));
    pending->items[pending->count++] = tin_edge_previous(first);
    pending->items[pending->count++] = tin_edge_next(first);
    pending->items[pending->count++] = first;
    while (pending->count > 0) {
        uint32_t edge = pending->items[--pending->count];
        while (circle_beyond_holds(surface, edge, point)) {
            const uint32_t twin = mesh->link[edge];
            TIN_TRY(TIN_ARRAY_PUSH(context, &scratch->cavity, twin / 3));
            TIN_TRY(TIN_ARRAY_PUSH(context, pending, tin_edge_previous(twin)));
            edge = tin_edge_next(twin);
        }
        TIN_TRY(TIN_ARRAY_PUSH(context, &scratch->rim,
                               (tin_rim_edge){mesh->origin[edge], mesh->link[edge]}));
    }
    return TIN_OK;
}

tin_status tin_insert_by_cavity(tin_context *context, tin_surface *surface, uint32_t vertex,
                                tin_place place, tin_insert_scratch *scratch)
{
    tin_mesh *mesh = &surface->mesh;
    TIN_TRY(dig_cavity(context, surface, &surface->vertices.items[vertex], place.edge, scratch));
    const tin_rim_edge *rim = scratch->rim.items;
    const size_t rim_count = scratch->rim.count;
    /* A border edge that the vertex lies on is the rim's first, and gets no triangle. */
    const size_t skipped = place.kind == TIN_ON_EDGE && tin_mesh_is_border(mesh, place.edge);
    const size_t count = rim_count - skipped;
    while (scratch->cavity.count < count)
        TIN_TRY(TIN_ARRAY_PUSH(context, &scratch->cavity, mesh->triangle_count++));

    const uint32_t *slots = scratch->cavity.items;
    uint32_t spoke = 3 * slots[count - 1] + 1;
    for (size_t i = 0; i < count; i++) {
        const uint32_t base = 3 * slots[i];
        mesh->origin[base] = rim[i + skipped].origin;
        mesh->origin[base + 1] = rim[i + 1 < count ? i + skipped + 1 : 0].origin;
        mesh->origin[base + 2] = vertex;
        tin_mesh_attach(mesh, base, rim[i + skipped].link);
        tin_mesh_attach(mesh, base + 2, spoke);
        spoke = base + 1;
    }
    if (skipped)
        mesh->link[spoke] = mesh->link[3 * slots[0] + 2] = rim[0].link;
    return TIN_OK;
}
