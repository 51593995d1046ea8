#include "pipeline/tiles/nearby_lines.h"

/* One bit for each side of the box that the point is beyond. */
static unsigned beyond(const tin_box *box, const tin_point *point)
{
    return (unsigned)(point->x < box->west) | (unsigned)(point->x > box->east) << 1 |
           (unsigned)(point->y < box->south) << 2 | (unsigned)(point->y > box->north) << 3;
}

static tin_status add_point(tin_context *context, tin_line_set *set, tin_point point)
{
    set->lines.items[set->lines.count - 1].count++;
    return TIN_ARRAY_PUSH(context, &set->points, point);
}

static tin_status begin_line(tin_context *context, tin_line_set *set, tin_point point, bool is_hole)
{
    TIN_TRY(TIN_ARRAY_PUSH(context, &set->lines, (tin_line){set->points.count, 0, is_hole}));
    return add_point(context, set, point);
}

tin_status tin_nearby_lines(tin_context *context, const tin_line_set *all, const tin_box *box,
                            tin_line_set *nearby)
{
    for (size_t line = 0; line < all->lines.count; line++) {
        const tin_point *points = all->points.items + all->lines.items[line].first;
        bool is_begun = false;
        for (size_t i = 1; i < all->lines.items[line].count; i++) {
            const bool is_near = !(beyond(box, &points[i - 1]) & beyond(box, &points[i]));
            if (is_near && !is_begun)
                TIN_TRY(begin_line(context, nearby, points[i - 1], false));
            if (is_near)
                TIN_TRY(add_point(context, nearby, points[i]));
            is_begun = is_near;
        }
    }
    return TIN_OK;
}

/* Leaving out a corner changes the area only within its triangle with the two beside it. */
static tin_status add_ring(tin_context *context, const tin_point *corners, tin_line ring,
                           const tin_box *box, tin_line_set *nearby)
{
    TIN_TRY(begin_line(context, nearby, corners[0], ring.is_hole));
    unsigned last = beyond(box, &corners[0]);
    for (size_t i = 1; i < ring.count; i++) {
        const unsigned here = beyond(box, &corners[i]);
        if (i + 1 < ring.count && last & here & beyond(box, &corners[i + 1]))
            continue;
        TIN_TRY(add_point(context, nearby, corners[i]));
        last = here;
    }
    return TIN_OK;
}

tin_status tin_nearby_rings(tin_context *context, const tin_line_set *all, const tin_box *box,
                            tin_line_set *nearby)
{
    bool has_outer_ring = false;
    for (size_t line = 0; line < all->lines.count; line++) {
        const tin_line ring = all->lines.items[line];
        const tin_point *corners = all->points.items + ring.first;
        const tin_box bounds = tin_box_of(corners, ring.count);
        const bool is_near = tin_boxes_meet(&bounds, box) && (has_outer_ring || !ring.is_hole);
        if (!ring.is_hole)
            has_outer_ring = is_near;
        if (is_near)
            TIN_TRY(add_ring(context, corners, ring, box, nearby));
    }
    return TIN_OK;
}
