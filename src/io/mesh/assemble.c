#include "io/mesh/assemble.h"

#include <stdio.h>

#include "geom/predicates.h"
#include "io/pair_map.h"
#include "mesh/validate.h"

enum { PROGRESS_STEP = 1 << 14 };

typedef struct {
    tin_context *context;
    const tin_mesh_file *file;
    tin_surface *surface;
    tin_faults *faults;
    tin_pair_map seen;
} assembly;

static void add_fault(assembly *work, const char *what, const tin_point *where)
{
    if (work->faults->count < TIN_MAX_LISTED_FAULTS)
        snprintf(work->faults->lines[work->faults->count], TIN_FAULT_SIZE, "%s, at (%.12g, %.12g)",
                 what, where->x, where->y);
    work->faults->count++;
}

/* `vertex` is one of the surface's, which has the file's points in their order. */
static void add_triangle_fault(assembly *work, size_t triangle, const char *what,
                               const tin_point *vertex)
{
    char text[TIN_FAULT_SIZE / 2];
    snprintf(text, sizeof text, "triangle %zu %s", triangle + 1, what);
    add_fault(work, text, &work->file->points.items[vertex - work->surface->vertices.items]);
}

static tin_status place_vertices(assembly *work)
{
    const tin_point_array *points = &work->file->points;
    tin_point_array *vertices = &work->surface->vertices;
    TIN_TRY(TIN_ARRAY_RESERVE(work->context, vertices, points->count));
    for (size_t i = 0; i < points->count; i++) {
        const tin_point plan = tin_frame_map_to_plan(&work->surface->frame, points->items[i]);
        vertices->items[vertices->count++] = plan;
        uint64_t first = i;
        TIN_TRY(tin_pair_map_add(work->context, &work->seen, tin_pair_of_point(plan), &first));
        if (first != i)
            add_fault(work, "two vertices have one position and different heights",
                      &points->items[i]);
    }
    tin_pair_map_free(&work->seen);
    return TIN_OK;
}

static bool has_corner(const tin_mesh *mesh, uint32_t triangle, uint32_t vertex)
{
    const uint32_t *corners = &mesh->origin[3 * triangle];
    return corners[0] == vertex || corners[1] == vertex || corners[2] == vertex;
}

/* `number` is the triangle's in the file. */
static tin_status link_triangle(assembly *work, uint32_t first, size_t number)
{
    tin_mesh *mesh = &work->surface->mesh;
    bool reported = false;
    for (uint32_t edge = first; edge < first + 3; edge++) {
        const uint32_t from = mesh->origin[edge];
        const uint32_t to = tin_mesh_target(mesh, edge);
        const tin_pair ends = {from < to ? from : to, from < to ? to : from};
        uint64_t other = edge;
        TIN_TRY(tin_pair_map_add(work->context, &work->seen, ends, &other));
        if (other == edge)
            continue;
        const bool is_free = tin_mesh_is_border(mesh, (uint32_t)other);
        if (is_free && mesh->origin[other] == to) {
            tin_mesh_attach(mesh, edge, (uint32_t)other);
        } else if (!reported) {
            const char *what = is_free ? "is folded over its neighbour" : "is a third on one edge";
            if (has_corner(mesh, (uint32_t)other / 3, tin_mesh_apex(mesh, edge)))
                what = "repeats another triangle";
            add_triangle_fault(work, number, what, tin_surface_origin(work->surface, edge));
            reported = true;
        }
    }
    return TIN_OK;
}

static tin_status add_triangles(assembly *work)
{
    const size_t count = work->file->corners.count / 3;
    const tin_point *plan = work->surface->vertices.items;
    TIN_TRY(tin_mesh_reserve(work->context, &work->surface->mesh, count));
    for (size_t triangle = 0; triangle < count; triangle++) {
        const uint32_t *c = &work->file->corners.items[3 * triangle];
        const int turn = tin_orientation(&plan[c[0]], &plan[c[1]], &plan[c[2]]);
        if (turn == 0) {
            work->faults->flat_triangles++;
            add_triangle_fault(work, triangle, "has no area", &plan[c[0]]);
            continue;
        }
        const uint32_t first = tin_mesh_add_triangle(&work->surface->mesh, c[0],
                                                     c[turn > 0 ? 1 : 2], c[turn > 0 ? 2 : 1]);
        TIN_TRY(link_triangle(work, first, triangle));
        if (triangle % PROGRESS_STEP == 0)
            TIN_TRY(tin_progress(work->context, "triangulate", (double)triangle / (double)count));
    }
    return TIN_OK;
}

/* What is left are triangles that cross or touch without sharing an edge. */
static tin_status find_overlaps(assembly *work, tin_locator *locator)
{
    const tin_mesh *mesh = &work->surface->mesh;
    TIN_TRY(tin_locator_create(work->context, work->surface, locator));
    for (uint32_t triangle = 0; triangle < mesh->triangle_count; triangle++) {
        const char *fault = NULL;
        const tin_point *where = NULL;
        for (uint32_t edge = 3 * triangle; !fault && edge < 3 * triangle + 3; edge++)
            if (tin_mesh_is_border(mesh, edge))
                fault = tin_border_fault(locator, edge, &where);
        if (fault)
            add_triangle_fault(work, triangle, fault, where);
        TIN_TRY(tin_check_cancel(work->context));
    }
    return TIN_OK;
}

tin_status tin_assemble(tin_context *context, const tin_mesh_file *file, const tin_frame *frame,
                        tin_surface *surface, tin_faults *faults)
{
    faults->count = faults->flat_triangles = 0;
    surface->frame = *frame;
    assembly work = {.context = context, .file = file, .surface = surface, .faults = faults};
    tin_status status = place_vertices(&work);
    if (status == TIN_OK)
        status = add_triangles(&work);
    tin_pair_map_free(&work.seen);
    TIN_TRY(status);
    if (faults->count > 0)
        return tin_surface_compact(context, surface);
    tin_locator locator = {0};
    status = find_overlaps(&work, &locator);
    tin_locator_free(&locator);
    return status;
}
