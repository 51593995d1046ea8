#include "mesh/locate.h"

#include "geom/expansion.h"
#include "geom/predicates.h"
#include "geom/segment.h"
#include "geom/sort.h"

enum { FAN_OUT = 8 };

static tin_status sort_triangles(tin_context *context, tin_locator *locator)
{
    const tin_surface *surface = locator->surface;
    const uint32_t count = surface->mesh.triangle_count;
    TIN_TRY(tin_resize(context, &locator->triangles, count, sizeof *locator->triangles));
    tin_point *centres = tin_alloc(context, count, sizeof *centres);
    if (!centres)
        return TIN_ERROR_MEMORY;
    for (uint32_t triangle = 0; triangle < count; triangle++) {
        const tin_point *a = tin_surface_corner(surface, triangle, 0);
        const tin_point *b = tin_surface_corner(surface, triangle, 1);
        const tin_point *c = tin_surface_corner(surface, triangle, 2);
        centres[triangle] = (tin_point){a->x + b->x + c->x, a->y + b->y + c->y, triangle};
    }
    const tin_status status = tin_spatial_sort(context, centres, count);
    for (uint32_t i = 0; i < count; i++)
        locator->triangles[i] = (uint32_t)centres[i].z;
    tin_free(centres);
    return status;
}

static uint32_t level_size(const tin_locator *locator, int level)
{
    return level < 0 ? locator->surface->mesh.triangle_count
                     : locator->level_start[level + 1] - locator->level_start[level];
}

/* Level -1 is the triangles themselves. */
static tin_box box_at(const tin_locator *locator, int level, uint32_t index)
{
    if (level >= 0)
        return locator->boxes[locator->level_start[level] + index];
    tin_box box = tin_box_empty();
    for (uint32_t corner = 0; corner < 3; corner++)
        tin_box_add(&box, tin_surface_corner(locator->surface, locator->triangles[index], corner));
    return box;
}

static void fill_level(tin_locator *locator, int level)
{
    tin_box *boxes = locator->boxes + locator->level_start[level];
    for (uint32_t child = 0; child < level_size(locator, level - 1); child++) {
        const tin_box box = box_at(locator, level - 1, child);
        if (child % FAN_OUT == 0)
            boxes[child / FAN_OUT] = box;
        tin_box_add(&boxes[child / FAN_OUT], &(tin_point){box.west, box.south, 0});
        tin_box_add(&boxes[child / FAN_OUT], &(tin_point){box.east, box.north, 0});
    }
}

tin_status tin_locator_create(tin_context *context, const tin_surface *surface,
                              tin_locator *locator)
{
    *locator = (tin_locator){.surface = surface};
    uint32_t size = surface->mesh.triangle_count;
    if (size == 0)
        return TIN_OK;
    TIN_TRY(sort_triangles(context, locator));
    int levels = 0;
    do {
        size = (size + FAN_OUT - 1) / FAN_OUT;
        locator->level_start[levels + 1] = locator->level_start[levels] + size;
        levels++;
    } while (size > 1);
    TIN_TRY(tin_resize(context, &locator->boxes, locator->level_start[levels], sizeof(tin_box)));
    for (; locator->levels < levels; locator->levels++)
        fill_level(locator, locator->levels);
    return TIN_OK;
}

void tin_locator_free(tin_locator *locator)
{
    tin_free(locator->triangles);
    tin_free(locator->boxes);
    *locator = (tin_locator){0};
}

typedef struct {
    tin_box box;
    const tin_point *from, *to; /* a segment across the box, or NULL for all of it */
} query;

static bool may_touch(const query *area, const tin_box *box)
{
    if (!tin_boxes_meet(&area->box, box))
        return false;
    if (!area->from)
        return true;
    int sides = 0;
    for (int corner = 0; corner < 4; corner++) {
        const tin_point point = tin_box_corner(box, corner);
        sides += tin_orientation(area->from, area->to, &point);
    }
    return sides != 4 && sides != -4;
}

static inline uint32_t search(const tin_locator *locator, const query *area,
                              tin_triangle_visitor visit, void *data)
{
    struct node {
        int level;
        uint32_t index;
    } stack[FAN_OUT * TIN_LOCATOR_LEVELS];
    size_t depth = 0;
    if (locator->levels > 0)
        stack[depth++] = (struct node){locator->levels - 1, 0};
    while (depth > 0) {
        const struct node node = stack[--depth];
        const uint32_t first = node.index * FAN_OUT;
        const uint32_t size = level_size(locator, node.level - 1);
        for (uint32_t child = first; child < first + FAN_OUT && child < size; child++) {
            const tin_box box = box_at(locator, node.level - 1, child);
            if (!may_touch(area, &box))
                continue;
            if (node.level > 0)
                stack[depth++] = (struct node){node.level - 1, child};
            else if (visit(data, locator->triangles[child]))
                return locator->triangles[child];
        }
    }
    return TIN_NONE;
}

uint32_t tin_locator_visit_segment(const tin_locator *locator, const tin_point *from,
                                   const tin_point *to, tin_triangle_visitor visit, void *data)
{
    query area = {tin_box_of(from, 1), from, to};
    tin_box_add(&area.box, to);
    return search(locator, &area, visit, data);
}

typedef struct {
    const tin_surface *surface;
    const tin_point *point;
    double distance, height; /* of the nearest edge so far */
} probe;

static bool holds_point(void *data, uint32_t triangle)
{
    const probe *at = data;
    const tin_point *a = tin_surface_corner(at->surface, triangle, 0);
    const tin_point *b = tin_surface_corner(at->surface, triangle, 1);
    const tin_point *c = tin_surface_corner(at->surface, triangle, 2);
    return tin_orientation(a, b, at->point) >= 0 && tin_orientation(b, c, at->point) >= 0 &&
           tin_orientation(c, a, at->point) >= 0;
}

uint32_t tin_locate(const tin_locator *locator, const tin_point *point)
{
    const query area = {.box = tin_box_of(point, 1)};
    return search(locator, &area, holds_point, &(probe){locator->surface, point, 0, 0});
}

static bool note_nearest_edge(void *data, uint32_t triangle)
{
    probe *at = data;
    for (uint32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const tin_point nearest =
            tin_segment_nearest(tin_surface_origin(at->surface, edge),
                                tin_surface_origin(at->surface, tin_edge_next(edge)), at->point);
        const double distance = tin_plan_distance(&nearest, at->point);
        if (distance <= at->distance) {
            at->distance = distance;
            at->height = nearest.z;
        }
    }
    return false;
}

double tin_locator_height(const tin_locator *locator, const tin_point *point, double reach)
{
    const uint32_t triangle = tin_locate(locator, point);
    if (triangle != TIN_NONE)
        return tin_triangle_height(locator->surface, triangle, point);
    probe at = {locator->surface, point, reach, NAN};
    const query area = {.box = tin_box_grown(tin_box_of(point, 1), reach)};
    if (reach > 0)
        (void)search(locator, &area, note_nearest_edge, &at);
    return at.height;
}

double tin_triangle_height(const tin_surface *surface, uint32_t triangle, const tin_point *point)
{
    const tin_point *a = tin_surface_corner(surface, triangle, 0);
    const tin_point *b = tin_surface_corner(surface, triangle, 1);
    const tin_point *c = tin_surface_corner(surface, triangle, 2);
    double at_a = tin_plan_cross(point, b, c);
    double at_b = tin_plan_cross(point, c, a);
    double at_c = tin_plan_cross(point, a, b);
    /* In a sliver, rounding would swamp the weights. */
    const double extent =
        fabs(b->x - a->x) + fabs(b->y - a->y) + fabs(c->x - a->x) + fabs(c->y - a->y);
    if (at_a + at_b + at_c < 1e-6 * extent * extent) {
        at_a = tin_exact_area(point, b, c);
        at_b = tin_exact_area(point, c, a);
        at_c = tin_exact_area(point, a, b);
    }
    /* Measured from the nearest corner, so that corners and level triangles come out exactly. */
    const double nearer = at_a > at_b ? a->z : b->z;
    const double base = at_c > at_a && at_c > at_b ? c->z : nearer;
    return base + (at_a * (a->z - base) + at_b * (b->z - base) + at_c * (c->z - base)) /
                      (at_a + at_b + at_c);
}
