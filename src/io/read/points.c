/* What happens to points of any format once they are read. */
#include "io/read/points.h"
#include "geom/box.h"

/* In reliefs of the other points. */
static const double STRAY_ZERO_GAP = 2;

static tin_status check_count(const tin_opening *opening, size_t count)
{
    if (count <= TIN_MAX_POINTS)
        return TIN_OK;
    return tin_fail(opening->context, TIN_ERROR_LIMIT,
                    "%s: it holds more than %d points; split it, or grid it first", opening->path,
                    TIN_MAX_POINTS);
}

tin_status tin_points_make_room(tin_opening *opening)
{
    tin_point_array *points = &opening->reader->points;
    TIN_TRY(check_count(opening, points->count));
    return TIN_ARRAY_RESERVE(opening->context, points, points->count + 1);
}

static bool is_height(const tin_opening *opening, double z, double *fill)
{
    const tin_read_options *options = opening->options;
    if (!isfinite(z) || (options->nodata_mode == TIN_READ_NODATA_VALUE && z == options->nodata))
        return false;
    if (!tin_is_fill_value(z) ||
        (options->nodata_mode == TIN_READ_NODATA_NONE && fabs(z) < TIN_MAX_COORDINATE))
        return true;
    *fill = z;
    return false;
}

static tin_status keep_points_with_heights(tin_opening *opening, bool *has_zeros)
{
    tin_point_array *points = &opening->reader->points;
    size_t kept = 0;
    double fill = NAN;
    for (size_t i = 0; i < points->count; i++) {
        tin_point *point = &points->items[i];
        if (!tin_is_place(*point))
            return tin_fail(opening->context, TIN_ERROR_INPUT,
                            "%s: point %zu lies at (%g, %g), which is no place; remove it",
                            opening->path, i + 1, point->x, point->y);
        if (!is_height(opening, point->z, &fill)) {
            if (!opening->options->heights_optional)
                continue;
            point->z = NAN;
        }
        if (point->z == 0)
            *has_zeros = true;
        if (kept++ < i)
            points->items[kept - 1] = *point;
    }
    if (!isnan(fill))
        tin_warn(opening->context,
                 "%s: heights of %.10g look like a fill value and are taken as missing; confirm it "
                 "with --nodata %.10g, or keep them with --nodata none",
                 opening->path, fill, fill);
    opening->reader->info.skipped_points = points->count - kept;
    opening->reader->info.point_count = points->count = kept;
    return TIN_OK;
}

/* Survey programs write 0 for a point that was never levelled, which makes a pit in the TIN. */
static void warn_of_stray_zeros(const tin_opening *opening)
{
    const tin_point_array *points = &opening->reader->points;
    size_t zeros = 0;
    double lowest = INFINITY;
    double highest = -INFINITY;
    for (size_t i = 0; i < points->count; i++) {
        const double z = points->items[i].z;
        zeros += z == 0;
        lowest = z != 0 && z < lowest ? z : lowest;
        highest = z > highest ? z : highest;
    }
    if (lowest < highest && lowest > STRAY_ZERO_GAP * (highest - lowest) &&
        opening->options->nodata_mode == TIN_READ_NODATA_AUTO && !opening->wants_points &&
        !opening->options->heights_optional)
        tin_warn(opening->context,
                 "%s: %zu of its heights are 0, far below the rest; if that means none, give "
                 "--nodata 0",
                 opening->path, zeros);
}

tin_status tin_points_finish(tin_opening *opening)
{
    tin_source_info *info = &opening->reader->info;
    tin_point_array *points = &opening->reader->points;
    if (opening->options->band > 1)
        return tin_fail(opening->context, TIN_ERROR_USAGE,
                        "%s: it holds points, and --band is for rasters; leave it out",
                        opening->path);
    bool has_zeros = false;
    TIN_TRY(keep_points_with_heights(opening, &has_zeros));
    if (points->count == 0)
        return tin_fail(opening->context, TIN_ERROR_INPUT, "%s: %s", opening->path,
                        info->skipped_points > 0
                            ? "none of its points has a height; give x, y and z, or check --nodata"
                            : "it holds no points; give a raster or points with heights");
    TIN_TRY(check_count(opening, points->count));
    if (info->skipped_points > 0)
        tin_warn(opening->context, "%s: skipped %zu point%s without a height", opening->path,
                 info->skipped_points, info->skipped_points == 1 ? "" : "s");
    if (has_zeros)
        warn_of_stray_zeros(opening);
    const tin_box bounds = tin_box_of(points->items, points->count);
    info->west = bounds.west;
    info->south = bounds.south;
    info->east = bounds.east;
    info->north = bounds.north;
    return TIN_OK;
}
