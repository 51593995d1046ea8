/* The CRS of points in text, which cannot state one. */
#include "geom/box.h"
#include "io/read/points.h"
#include "io/text.h"

/* Relief this many times the width is no terrain, unless the width is in degrees. */
static const double STEEPEST_RELIEF = 30;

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

static bool is_on_globe(double west, double east, double south, double north)
{
    return west >= -180 && east <= 360 && south >= -90 && north <= 90;
}

static const char *guess_degrees(const tin_opening *opening, bool is_named_degrees)
{
    const tin_point_array *points = &opening->reader->points;
    if (points->count == 0)
        return NULL;
    const tin_box bounds = tin_box_of(points->items, points->count);
    const bool fits = is_on_globe(bounds.west, bounds.east, bounds.south, bounds.north);
    const bool fits_exchanged = is_on_globe(bounds.south, bounds.north, bounds.west, bounds.east);
    if (!fits && !fits_exchanged)
        return NULL;
    if (fits && is_named_degrees) {
        tin_warn(opening->context,
                 "%s: its longitudes and latitudes are taken to be WGS 84; give the right CRS with "
                 "--crs",
                 opening->path);
        return "EPSG:4326";
    }
    const double width = fmax(bounds.east - bounds.west, bounds.north - bounds.south);
    if (!opening->wants_points && relief_of(points) > STEEPEST_RELIEF * width)
        tin_warn(opening->context,
                 "%s: it has no CRS, and x and y are taken as metres; if they are degrees, give "
                 "--crs EPSG:4326%s",
                 opening->path,
                 fits_exchanged ? ", and --columns yxz if latitude comes first" : "");
    return NULL;
}

tin_status tin_points_place_text(tin_opening *opening, tin_georef_source declared,
                                 bool is_named_degrees)
{
    tin_reader *reader = opening->reader;
    tin_status status =
        opening->options->crs ? TIN_OK : tin_opening_read_prj(opening, &declared.crs);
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
