#include "io/read/onto.h"

#include <math.h>

#include "io/crs.h"
#include "io/reproject.h"

/* The two feet differ by far less. */
static const double SAME_UNIT = 1e-4;

static bool has_heights(const tin_point_array *points)
{
    for (size_t i = 0; i < points->count; i++)
        if (!isnan(points->items[i].z))
            return true;
    return false;
}

static double height_factor(tin_context *context, const char *path, const tin_georef *from,
                            const tin_georef *terrain, const tin_point_array *points)
{
    const tin_unit *own = tin_unit_named(from->z_unit);
    const tin_unit *target = tin_unit_named(terrain->z_unit);
    if (!own || !target || !has_heights(points))
        return 1;
    const double factor = own->metres / target->metres;
    if (!from->z_unit_assumed && !(terrain->z_unit_assumed && !terrain->wkt))
        return factor;
    const bool is_hinted =
        !from->z_unit_assumed ||
        (from->wkt && !from->is_geographic && fabs(from->xy_metres - terrain->xy_metres) > 0);
    if (is_hinted && fabs(factor - 1) > SAME_UNIT)
        tin_warn(context,
                 "%s: its heights may be in %s, but are taken in the terrain's unit, %s; if that "
                 "is wrong, convert them first",
                 path, own->name, target->name);
    return 1;
}

tin_status tin_move_onto(tin_context *context, const char *path, const tin_georef *from,
                         const tin_georef *terrain, const tin_frame *frame, tin_point_array *points)
{
    if (from->wkt && !terrain->wkt)
        tin_warn(context,
                 "%s: the terrain has no CRS to reproject it to, so its coordinates are taken as "
                 "they are; give the terrain's with --crs",
                 path);
    TIN_TRY(tin_reproject(context, path, from->wkt, terrain->wkt, points->items, points->count));
    const double factor = height_factor(context, path, from, terrain, points);
    for (size_t i = 0; i < points->count; i++) {
        points->items[i] = tin_frame_map_to_plan(frame, points->items[i]);
        points->items[i].z *= factor;
    }
    return TIN_OK;
}
