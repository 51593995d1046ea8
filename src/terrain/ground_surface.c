#include "geom/expansion.h"
#include "geom/predicates.h"
#include "geom/segment.h"
#include "terrain/ground.h"

static double height_inside(const void *terrain, const tin_point *point)
{
    return tin_locator_height(terrain, point, 0);
}

/* A vertex on the hull may be just outside it, by rounding or by snapping. */
static double height_near_hull(const void *terrain, const tin_point *point)
{
    const tin_locator *locator = terrain;
    return tin_locator_height(locator, point, 1e-3 / locator->surface->frame.plan_metres);
}

typedef struct {
    tin_context *context;
    const tin_surface *surface;
    const tin_segment *line;
    double tolerance;
    tin_profile *profile;
    tin_point_array *anchors;
    tin_status status;
} search;

static bool add_edge_crossings(void *data, uint32_t triangle)
{
    search *along = data;
    const tin_point *from = &along->line->from;
    const tin_point *to = &along->line->to;
    for (uint32_t edge = 3 * triangle; edge < 3 * triangle + 3 && along->status == TIN_OK; edge++) {
        const tin_point *a = tin_surface_origin(along->surface, edge);
        const tin_point *b = tin_surface_origin(along->surface, tin_edge_next(edge));
        if (tin_mesh_twin(&along->surface->mesh, edge) < edge ||
            tin_orientation(from, to, a) == tin_orientation(from, to, b) ||
            tin_orientation(a, b, from) * tin_orientation(a, b, to) >= 0)
            continue;
        const double before = tin_exact_area(a, b, from);
        const double share = before / (before - tin_exact_area(a, b, to));
        const tin_point crossing = tin_segment_point(from, to, share);
        along->status =
            TIN_ARRAY_PUSH(along->context, along->profile,
                           (tin_station){share, tin_segment_nearest(a, b, &crossing).z});
    }
    return along->status != TIN_OK;
}

static tin_status add_crossings(tin_context *context, const void *terrain, const tin_segment *line,
                                tin_profile *profile)
{
    const tin_locator *locator = terrain;
    search along = {context, locator->surface, line, .profile = profile};
    (void)tin_locator_visit_segment(locator, &line->from, &line->to, add_edge_crossings, &along);
    return along.status;
}

/* A point exactly on a draped edge can split it later, if it is ever needed. */
static bool add_missed_corners(void *data, uint32_t triangle)
{
    search *along = data;
    const tin_segment *edge = along->line;
    for (uint32_t corner = 0; corner < 3 && along->status == TIN_OK; corner++) {
        const tin_point *point = tin_surface_corner(along->surface, triangle, corner);
        const bool is_by_an_end = tin_plan_distance(&edge->from, point) <= along->tolerance ||
                                  tin_plan_distance(&edge->to, point) <= along->tolerance;
        if (tin_segment_distance(&edge->from, &edge->to, point) <= along->tolerance &&
            (is_by_an_end || edge->flags & TIN_LINK_SEALED ||
             tin_orientation(&edge->from, &edge->to, point) != 0))
            along->status = TIN_ARRAY_PUSH(along->context, along->anchors, *point);
    }
    return along->status != TIN_OK;
}

static tin_status add_missed_points(tin_context *context, const void *terrain,
                                    const tin_segment *edge, double tolerance,
                                    tin_point_array *anchors)
{
    const tin_locator *locator = terrain;
    search along = {context, locator->surface, edge, tolerance, .anchors = anchors};
    (void)tin_locator_visit_segment(locator, &edge->from, &edge->to, add_missed_corners, &along);
    return along.status;
}

tin_ground tin_ground_of_surface(const tin_locator *locator)
{
    return (tin_ground){locator, height_inside, height_near_hull, add_crossings, add_missed_points};
}
