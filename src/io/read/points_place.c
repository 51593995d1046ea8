/* The CRS of points in text, which cannot state one. */
#include <cpl_string.h>

#include "io/read/points.h"
#include "io/text.h"

enum { MAX_PRJ_LINES = 1000, MAX_PRJ_LINE = 100000 };

/* Relief this many times the width is no terrain, unless the width is in degrees. */
static const double STEEPEST_RELIEF = 30;

static tin_status read_prj(tin_opening *opening, OGRSpatialReferenceH *crs)
{
    const char *found;
    TIN_TRY(tin_opening_find_prj(opening, &found));
    if (!found)
        return TIN_OK;
    char **lines = CSLLoad2(found, MAX_PRJ_LINES, MAX_PRJ_LINE, NULL);
    *crs = OSRNewSpatialReference(NULL);
    if (lines && OSRImportFromESRI(*crs, lines) == OGRERR_NONE) {
        OSRSetAxisMappingStrategy(*crs, OAMS_TRADITIONAL_GIS_ORDER);
    } else {
        OSRRelease(*crs);
        *crs = NULL;
        tin_warn(opening->context, "%s: the .prj beside it holds no known CRS; give one with --crs",
                 opening->path);
    }
    CSLDestroy(lines);
    return TIN_OK;
}

static double relief_of(const tin_point_array *points)
{
    double lowest = INFINITY;
    double highest = -INFINITY;
    for (size_t i = 0; i < points->count; i++) {
        if (!tin_is_fill_value(points->items[i].z)) {
            lowest = fmin(lowest, points->items[i].z);
            highest = fmax(highest, points->items[i].z);
        }
    }
    return highest - lowest;
}

static const char *guess_degrees(const tin_opening *opening, bool is_named_degrees)
{
    const tin_point_array *points = &opening->reader->points;
    if (points->count == 0)
        return NULL;
    for (size_t i = 0; i < points->count; i++)
        if (points->items[i].x < -180 || points->items[i].x > 360 || fabs(points->items[i].y) > 90)
            return NULL;
    if (is_named_degrees) {
        tin_warn(opening->context,
                 "%s: its longitudes and latitudes are taken to be WGS 84; give the right CRS with "
                 "--crs",
                 opening->path);
        return "EPSG:4326";
    }
    const tin_bounds bounds = tin_bounds_of_points(points->items, points->count);
    const double width = fmax(bounds.east - bounds.west, bounds.north - bounds.south);
    if (!opening->wants_points && relief_of(points) > STEEPEST_RELIEF * width)
        tin_warn(opening->context,
                 "%s: it has no CRS, and x and y are taken as metres; if they are degrees, give "
                 "--crs EPSG:4326",
                 opening->path);
    return NULL;
}

tin_status tin_points_place_text(tin_opening *opening, tin_georef_source declared,
                                 bool is_named_degrees)
{
    tin_reader *reader = opening->reader;
    tin_status status = opening->options->crs ? TIN_OK : read_prj(opening, &declared.crs);
    /* GDAL takes such a file for a raster, and so do those who publish them. */
    if (status == TIN_OK && tin_location_has_extension(&reader->location, "xyz") &&
        !opening->wants_points && !opening->options->heights_optional && !opening->options->columns)
        status = tin_points_adopt_lattice(opening);
    if (status == TIN_OK && reader->raster.dataset) {
        (void)GDALSetSpatialRef(reader->raster.dataset, declared.crs);
        (void)GDALSetRasterUnitType(GDALGetRasterBand(reader->raster.dataset, 1), declared.z_unit);
        status = tin_raster_describe(opening);
    } else if (status == TIN_OK) {
        if (!declared.crs && !opening->options->crs)
            declared.user_crs = guess_degrees(opening, is_named_degrees);
        status = tin_opening_set_georef(opening, declared);
    }
    if (declared.crs)
        OSRRelease(declared.crs);
    return status;
}
