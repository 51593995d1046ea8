/* The hull's corners are triangulated first. Every other point then falls inside the mesh, so there
 * is no enclosing triangle, no vertex at infinity and no special case in the inner loops. */
#include "delaunay/delaunay.h"

#include "delaunay/insert.h"
#include "geom/hull.h"
#include "geom/sort.h"

enum { PROGRESS_INTERVAL = 1 << 15 };

static tin_status check_points(tin_context *context, tin_point_array *points)
{
    if (points->count > TIN_MAX_VERTICES)
        return tin_fail(context, TIN_ERROR_LIMIT,
                        "%zu points are more than the %d that one mesh holds; split the input",
                        points->count, TIN_MAX_VERTICES);
    for (size_t i = 0; i < points->count; i++) {
        tin_point *point = &points->items[i];
        if (!tin_coordinate_is_exact(point->x) || !tin_coordinate_is_exact(point->y) ||
            !isfinite(point->z))
            return tin_fail(context, TIN_ERROR_INPUT,
                            "the point (%g, %g, %g) is out of range; heights must be finite, and x "
                            "and y zero or from %g to %g in size",
                            point->x, point->y, point->z, TIN_COORDINATE_MIN, TIN_COORDINATE_MAX);
        /* No minus zero, or the order of duplicates would show in the output. */
        *point = (tin_point){point->x + 0.0, point->y + 0.0, point->z + 0.0};
    }
    return TIN_OK;
}

static void merge_duplicates(tin_context *context, tin_point_array *points)
{
    size_t kept = 0;
    size_t conflicts = 0;
    double widest = 0;
    for (size_t i = 0; i < points->count;) {
        tin_point lowest = points->items[i];
        double highest = lowest.z;
        for (i++; i < points->count && tin_same_position(&lowest, &points->items[i]); i++) {
            lowest.z = fmin(lowest.z, points->items[i].z);
            highest = fmax(highest, points->items[i].z);
        }
        if (highest > lowest.z) {
            conflicts++;
            widest = fmax(widest, highest - lowest.z);
        }
        points->items[kept++] = lowest;
    }
    points->count = kept;
    if (conflicts > 0)
        tin_warn(context,
                 "duplicate points at %zu position%s differ in height, by up to %g; the lowest "
                 "was kept",
                 conflicts, conflicts == 1 ? "" : "s", widest);
}

tin_status tin_points_prepare(tin_context *context, tin_point_array *points, size_t *merged)
{
    const size_t given = points->count;
    TIN_TRY(check_points(context, points));
    TIN_TRY(tin_spatial_sort(context, points->items, points->count));
    merge_duplicates(context, points);
    if (merged)
        *merged = given - points->count;
    return TIN_OK;
}

/* A corner of the hull, in a ring from which corners are taken out and put back. */
typedef struct {
    uint32_t before, after;
    uint32_t edge; /* the border edge that leaves it */
} ring_corner;

typedef struct {
    tin_context *context;
    tin_surface *surface;
    tin_index_array hull;
    ring_corner *ring;
    uint32_t *order;
    tin_insert_scratch scratch;
} builder;

/* Border edges are tagged with the corner they leave, to follow the two that a flip moves. */
static bool flip_on_ring(void *data, uint32_t edge)
{
    builder *build = data;
    if (!tin_breaks_delaunay(build->surface, edge))
        return false;
    const tin_mesh *mesh = &build->surface->mesh;
    const uint32_t pair[2] = {edge, mesh->link[edge]};
    for (int side = 0; side < 2; side++) {
        const uint32_t moved = mesh->link[tin_edge_previous(pair[side])];
        if (moved & TIN_LINK_BORDER)
            build->ring[moved & TIN_LINK_INDEX].edge = pair[1 - side];
    }
    return true;
}

/* Adds the ear of a corner: triangle (before, corner, after), whose third edge is returned. */
static uint32_t add_ear(builder *build, uint32_t corner)
{
    tin_mesh *mesh = &build->surface->mesh;
    const uint32_t *hull = build->hull.items;
    const ring_corner at = build->ring[corner];
    const uint32_t first =
        tin_mesh_add_triangle(mesh, hull[at.before], hull[corner], hull[at.after]);
    mesh->link[first] |= at.before;
    mesh->link[first + 1] |= corner;
    mesh->link[first + 2] |= at.after;
    build->ring[at.before].edge = first;
    build->ring[corner].edge = first + 1;
    return first + 2;
}

/* Chew's method for a convex polygon: corners are taken out in random order and put back in
 * reverse, which needs no point location and takes linear time. */
static tin_status triangulate_hull(builder *build)
{
    const uint32_t count = (uint32_t)build->hull.count;
    tin_mesh *mesh = &build->surface->mesh;
    TIN_TRY(tin_resize(build->context, &build->ring, count, sizeof *build->ring));
    ring_corner *ring = build->ring;
    uint32_t *order = build->order;
    tin_random random = {0};
    for (uint32_t i = 0; i < count; i++) {
        ring[i] = (ring_corner){(i + count - 1) % count, (i + 1) % count, TIN_NONE};
        const uint64_t other = tin_random_below(&random, i + 1);
        order[i] = other == i ? i : order[other];
        order[other] = i;
    }
    for (uint32_t i = count - 1; i > 2; i--) {
        const ring_corner out = ring[order[i]];
        ring[out.before].after = out.after;
        ring[out.after].before = out.before;
    }
    ring[ring[order[0]].after].edge = add_ear(build, order[0]);
    for (uint32_t i = 3; i < count; i++) {
        const uint32_t covered = ring[ring[order[i]].before].edge;
        const uint32_t base = add_ear(build, order[i]);
        tin_mesh_attach(mesh, base, covered);
        TIN_TRY(TIN_ARRAY_PUSH(build->context, &build->scratch.pending, base));
        TIN_TRY(tin_mesh_flip_pending(build->context, mesh, &build->scratch.pending,
                                      TIN_RECHECK_FAR, flip_on_ring, build));
    }
    for (uint32_t i = 0; i < count; i++)
        mesh->link[ring[i].edge] = TIN_LINK_BORDER;
    return TIN_OK;
}

static tin_status insert_inner_points(builder *build, tin_insertion method)
{
    tin_surface *surface = build->surface;
    const size_t count = surface->vertices.count;
    tin_brio_order(build->order, count);
    for (size_t i = 0; i < count; i++) {
        if (i % PROGRESS_INTERVAL == PROGRESS_INTERVAL - 1)
            TIN_TRY(tin_progress(build->context, "triangulate", (double)i / (double)count));
        const uint32_t vertex = build->order[i];
        const tin_place place = tin_walk(surface, tin_mesh_edge_count(&surface->mesh) - 1,
                                         &surface->vertices.items[vertex]);
        if (place.kind == TIN_AT_VERTEX) /* a corner of the hull */
            continue;
        TIN_TRY(
            method == TIN_INSERT_BY_FLIPS
                ? tin_insert_by_flips(build->context, surface, vertex, place, &build->scratch)
                : tin_insert_by_cavity(build->context, surface, vertex, place, &build->scratch));
    }
    return TIN_OK;
}

tin_status tin_refuse_collinear(tin_context *context, size_t count)
{
    if (count < 3)
        return tin_fail(context, TIN_ERROR_INPUT,
                        "only %zu distinct point%s; a TIN needs at least three", count,
                        count == 1 ? "" : "s");
    return tin_fail(context, TIN_ERROR_INPUT,
                    "all %zu points are collinear; a TIN needs a point off their line", count);
}

static tin_status triangulate(builder *build, tin_insertion method)
{
    const tin_point_array *points = &build->surface->vertices;
    TIN_TRY(tin_convex_hull(build->context, points->items, points->count, &build->hull));
    if (build->hull.count < 3)
        return tin_refuse_collinear(build->context, points->count);
    TIN_TRY(tin_mesh_reserve(build->context, &build->surface->mesh, 2 * points->count));
    TIN_TRY(tin_resize(build->context, &build->order, points->count, sizeof *build->order));
    TIN_TRY(triangulate_hull(build));
    return insert_inner_points(build, method);
}

tin_status tin_delaunay(tin_context *context, tin_surface *surface, tin_insertion method,
                        size_t *merged)
{
    tin_mesh_free(&surface->mesh);
    TIN_TRY(tin_points_prepare(context, &surface->vertices, merged));
    builder build = {.context = context, .surface = surface};
    const tin_status status = triangulate(&build, method);
    tin_free(build.hull.items);
    tin_free(build.ring);
    tin_free(build.order);
    tin_insert_scratch_free(&build.scratch);
    return status;
}

static tin_status flip_all(tin_context *context, tin_surface *surface, tin_index_array *pending)
{
    /* A flip queues every edge that it moves or affects, so one sweep is enough. */
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(&surface->mesh); edge++) {
        if (edge % PROGRESS_INTERVAL == 0)
            TIN_TRY(tin_check_cancel(context));
        if (surface->mesh.link[edge] < edge)
            continue;
        TIN_TRY(TIN_ARRAY_PUSH(context, pending, edge));
        TIN_TRY(tin_mesh_flip_pending(context, &surface->mesh, pending, TIN_RECHECK_ALL,
                                      tin_breaks_delaunay, surface));
    }
    return TIN_OK;
}

tin_status tin_delaunay_restore(tin_context *context, tin_surface *surface)
{
    tin_index_array pending = {0};
    const tin_status status = flip_all(context, surface, &pending);
    tin_free(pending.items);
    return status;
}
