#include "support/lines.h"

#include "geom/segment.h"
#include "support/testing.h"

void add_line(tin_context *context, tin_line_set *set, const tin_point *points, size_t count)
{
    assert_ok(context,
              TIN_ARRAY_PUSH(context, &set->lines, (tin_line){set->points.count, count, false}));
    for (size_t i = 0; i < count; i++)
        assert_ok(context, TIN_ARRAY_PUSH(context, &set->points, points[i]));
}

void add_ring(tin_context *context, tin_line_set *set, const tin_point *points, size_t count,
              bool is_hole)
{
    add_line(context, set, points, count);
    assert_ok(context, TIN_ARRAY_PUSH(context, &set->points, points[0]));
    set->lines.items[set->lines.count - 1].count++;
    set->lines.items[set->lines.count - 1].is_hole = is_hole;
}

static tin_point random_corner(tin_random *random, const tin_frame *frame, int side,
                               const tin_point_array *earlier, double jitter)
{
    const uint64_t kind = tin_random_below(random, 6);
    tin_point point = {(side + 1) * tin_random_unit(random) - 1,
                       (side + 1) * tin_random_unit(random) - 1, NAN};
    if (kind < 3)
        point = (tin_point){round(point.x), kind ? round(point.y) : round(2 * point.y) / 2, NAN};
    point = tin_frame_source_to_plan(frame, point);
    if (kind > 3 && earlier->count > 1) {
        const tin_point *from = &earlier->items[tin_random_below(random, earlier->count - 1)];
        point = tin_segment_point(from, from + 1, kind == 4 ? 0 : tin_random_unit(random));
    }
    if (tin_random_below(random, 2)) {
        point.x += jitter * (2 * tin_random_unit(random) - 1);
        point.y += jitter * (2 * tin_random_unit(random) - 1);
    }
    return point;
}

tin_line_set random_lines(tin_context *context, tin_random *random, const tin_frame *frame,
                          int side, bool as_rings)
{
    static const double JITTERS[] = {0, 0, 1e-15, 1e-9, 2e-6, 2e-5, 2e-4, 1e-3, 3e-3};
    const double jitter = JITTERS[tin_random_below(random, TIN_COUNT_OF(JITTERS))];
    tin_line_set set = {0};
    for (uint64_t lines = 1 + tin_random_below(random, as_rings ? 3 : 6); lines > 0; lines--) {
        tin_point corners[6];
        const size_t count = (as_rings ? 3 : 2) + tin_random_below(random, 4);
        for (size_t i = 0; i < count; i++)
            corners[i] = random_corner(random, frame, side, &set.points, jitter);
        if (as_rings)
            add_ring(context, &set, corners, count,
                     set.lines.count > 0 && tin_random_below(random, 2));
        else
            add_line(context, &set, corners, count);
    }
    return set;
}

double distance_to_lines(const tin_line_set *set, const tin_point *point)
{
    double least = INFINITY;
    for (size_t index = 0; index < set->lines.count; index++) {
        const tin_point *points = set->points.items + set->lines.items[index].first;
        for (size_t i = 1; i < set->lines.items[index].count; i++)
            least = fmin(least, tin_segment_distance(&points[i - 1], &points[i], point));
    }
    return least;
}

double distance_to_edges(const tin_surface *surface, uint32_t flag, const tin_point *point)
{
    double least = INFINITY;
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(&surface->mesh); edge++)
        if (surface->mesh.link[edge] & flag)
            least =
                fmin(least,
                     tin_segment_distance(tin_surface_origin(surface, edge),
                                          tin_surface_origin(surface, tin_edge_next(edge)), point));
    return least;
}

/* By the angle that the ring turns through as seen from the point. */
static bool winds_oddly(const tin_point *corners, size_t count, const tin_point *point)
{
    double angle = 0;
    for (const tin_point *a = corners, *b = a + 1; b < corners + count; a++, b++)
        angle += atan2(tin_plan_cross(point, a, b), (a->x - point->x) * (b->x - point->x) +
                                                        (a->y - point->y) * (b->y - point->y));
    return lround(angle / (2 * M_PI)) % 2 != 0;
}

bool polygons_hold(const tin_line_set *polygons, const tin_point *point)
{
    bool in_hole = false;
    for (size_t i = polygons->lines.count; i-- > 0;) {
        const tin_line *ring = &polygons->lines.items[i];
        const bool inside = winds_oddly(polygons->points.items + ring->first, ring->count, point);
        if (!ring->is_hole && inside && !in_hole)
            return true;
        in_hole = ring->is_hole && (in_hole || inside);
    }
    return false;
}
