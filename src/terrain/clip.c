#include "terrain/clip.h"

#include "delaunay/overlay.h"
#include "geom/box.h"
#include "geom/predicates.h"

typedef struct {
    const tin_line_set *polygons;
    tin_box *boxes; /* one for each ring */
    tin_segment_array sides;
} rings;

static bool ring_holds(const rings *clip, size_t index, const tin_point *point)
{
    if (!tin_box_holds(&clip->boxes[index], point))
        return false;
    const tin_line *ring = &clip->polygons->lines.items[index];
    const tin_point *corners = clip->polygons->points.items + ring->first;
    bool inside = false;
    for (size_t i = 0, before = ring->count - 1; i < ring->count; before = i++) {
        const bool ends_above = corners[i].y > point->y;
        if (ends_above != (corners[before].y > point->y) &&
            ends_above == (tin_orientation(&corners[before], &corners[i], point) > 0))
            inside = !inside;
    }
    return inside;
}

static bool union_holds(void *data, const tin_point *point)
{
    const rings *clip = data;
    bool inside = false;
    for (size_t i = 0; i < clip->polygons->lines.count; i++) {
        if (clip->polygons->lines.items[i].is_hole)
            inside = inside && !ring_holds(clip, i, point);
        else if (inside)
            break;
        else
            inside = ring_holds(clip, i, point);
    }
    return inside;
}

static tin_status list_sides(tin_context *context, rings *clip)
{
    const tin_line_set *polygons = clip->polygons;
    TIN_TRY(tin_resize(context, &clip->boxes, polygons->lines.count, sizeof *clip->boxes));
    for (size_t index = 0; index < polygons->lines.count; index++) {
        const tin_line *ring = &polygons->lines.items[index];
        const tin_point *corners = polygons->points.items + ring->first;
        clip->boxes[index] = tin_box_of(corners, ring->count);
        for (size_t i = 0; i < ring->count; i++) {
            tin_segment side = {corners[i], corners[(i + 1) % ring->count], TIN_LINK_CONSTRAINED};
            side.from.z = side.to.z = NAN;
            TIN_TRY(TIN_ARRAY_PUSH(context, &clip->sides, side));
        }
    }
    return TIN_OK;
}

tin_status tin_clip_union(tin_context *context, const tin_line_set *polygons, double tolerance,
                          tin_surface *area)
{
    rings clip = {.polygons = polygons};
    const tin_surface nothing = {.frame = area->frame};
    const tin_box box = tin_box_of(polygons->points.items, polygons->points.count);
    const tin_overlay overlay = {
        .base = &nothing,
        .lines = &clip.sides,
        .tolerance = fmax(tolerance, tin_overlay_least_tolerance(&box)),
        .keeps = union_holds,
        .data = &clip,
    };
    tin_height_conflicts none;
    tin_status status = list_sides(context, &clip);
    if (status == TIN_OK)
        status = tin_overlay_lines(context, &overlay, area, &none);
    tin_free(clip.boxes);
    tin_free(clip.sides.items);
    return status;
}
