/* The convex hull is triangulated, the segments are forced in, and the outside is cut away. */
#include "delaunay/region.h"

#include "delaunay/constrain.h"
#include "geom/sort.h"
#include "mesh/walk.h"

tin_status tin_surface_segments(tin_context *context, const tin_surface *surface,
                                tin_segment_array *segments)
{
    const tin_mesh *mesh = &surface->mesh;
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(mesh); edge++) {
        if (tin_mesh_is_free(mesh, edge) || tin_mesh_twin(mesh, edge) < edge)
            continue;
        const tin_segment segment = {*tin_surface_origin(surface, edge),
                                     *tin_surface_origin(surface, tin_edge_next(edge)),
                                     mesh->link[edge] & TIN_LINK_FLAGS};
        TIN_TRY(TIN_ARRAY_PUSH(context, segments, segment));
    }
    return TIN_OK;
}

typedef struct {
    tin_context *context;
    tin_surface *surface;
    const tin_segment_array *segments;
    tin_point *starts; /* of the segments, sorted so that walks are short; z is the index */
    tin_corridor corridor;
    tin_index_array inside; /* edges known to be in the region */
    bool *reached;
} carver;

/* The edges that bound the region are noted once all segments are in, and no edge moves again. */
static tin_status follow_segment(carver *carve, const tin_segment *segment, bool note_border)
{
    tin_corridor *corridor = &carve->corridor;
    const tin_place start = tin_walk(carve->surface, corridor->end, &segment->from);
    corridor->end = start.edge;
    while (!tin_same_position(tin_surface_origin(carve->surface, corridor->end), &segment->to)) {
        TIN_TRY(tin_corridor_trace(carve->context, carve->surface, corridor->end, &segment->to,
                                   corridor));
        if (corridor->is_blocked || start.kind != TIN_AT_VERTEX)
            return tin_fail(carve->context, TIN_ERROR_INTERNAL,
                            "a constrained edge crosses another, or does not start at a vertex");
        TIN_TRY(note_border ? TIN_ARRAY_PUSH(carve->context, &carve->inside, corridor->along)
                            : tin_corridor_constrain(carve->context, carve->surface, segment->flags,
                                                     corridor));
    }
    return TIN_OK;
}

static tin_status follow_segments(carver *carve, bool note_border)
{
    for (size_t i = 0; i < carve->segments->count; i++) {
        const tin_segment *segment = &carve->segments->items[(size_t)carve->starts[i].z];
        TIN_TRY(tin_check_cancel(carve->context));
        if (!note_border || segment->flags & TIN_LINK_BORDER)
            TIN_TRY(follow_segment(carve, segment, note_border));
    }
    return TIN_OK;
}

/* Returns whether that parted any triangles. */
static bool cut_along_border(tin_mesh *mesh, const tin_index_array *border)
{
    bool parted = false;
    for (size_t i = 0; i < border->count; i++) {
        const uint32_t edge = border->items[i];
        const uint32_t twin = tin_mesh_twin(mesh, edge);
        if (twin == TIN_NONE)
            continue;
        mesh->link[edge] = mesh->link[twin] = (mesh->link[edge] & TIN_LINK_FLAGS) | TIN_LINK_BORDER;
        parted = true;
    }
    return parted;
}

static tin_status discard_outside(carver *carve)
{
    tin_mesh *mesh = &carve->surface->mesh;
    carve->reached = tin_alloc_zeroed(carve->context, mesh->triangle_count, sizeof(bool));
    if (!carve->reached)
        return TIN_ERROR_MEMORY;
    while (carve->inside.count > 0) {
        const uint32_t triangle = carve->inside.items[--carve->inside.count] / 3;
        if (carve->reached[triangle])
            continue;
        carve->reached[triangle] = true;
        for (uint32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
            const uint32_t twin = tin_mesh_twin(mesh, edge);
            if (twin != TIN_NONE && !carve->reached[twin / 3])
                TIN_TRY(TIN_ARRAY_PUSH(carve->context, &carve->inside, twin));
        }
    }
    for (uint32_t triangle = 0; triangle < mesh->triangle_count; triangle++)
        if (!carve->reached[triangle])
            tin_mesh_discard(mesh, triangle);
    return tin_surface_compact(carve->context, carve->surface);
}

static tin_status carve_region(carver *carve)
{
    const size_t count = carve->segments->count;
    TIN_TRY(tin_resize(carve->context, &carve->starts, count, sizeof *carve->starts));
    for (size_t i = 0; i < count; i++) {
        carve->starts[i] = carve->segments->items[i].from;
        carve->starts[i].z = (double)i;
    }
    TIN_TRY(tin_spatial_sort(carve->context, carve->starts, count));
    TIN_TRY(follow_segments(carve, false));
    TIN_TRY(follow_segments(carve, true));
    return cut_along_border(&carve->surface->mesh, &carve->inside) ? discard_outside(carve)
                                                                   : TIN_OK;
}

tin_status tin_delaunay_of_region(tin_context *context, tin_surface *surface,
                                  const tin_segment_array *segments, tin_insertion method)
{
    TIN_TRY(tin_delaunay(context, surface, method, NULL));
    carver carve = {.context = context, .surface = surface, .segments = segments};
    const tin_status status = carve_region(&carve);
    tin_free(carve.starts);
    tin_corridor_free(&carve.corridor);
    tin_free(carve.inside.items);
    tin_free(carve.reached);
    return status;
}

tin_status tin_delaunay_rebuild(tin_context *context, tin_surface *surface, tin_insertion method)
{
    tin_segment_array segments = {0};
    tin_status status = tin_surface_segments(context, surface, &segments);
    if (status == TIN_OK)
        status = tin_delaunay_of_region(context, surface, &segments, method);
    tin_free(segments.items);
    return status;
}
