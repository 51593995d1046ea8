#include "io/ground_scale.h"

#include <math.h>

#include <geodesic.h>

#include "io/crs.h"
#include "io/gdal_scope.h"

static const double DEGREES_PER_RADIAN = 180 / M_PI;
/* Grids made for survey and mapping stay within this, and their users expect grid metres. */
static const double TRUE_SCALE_TOLERANCE = 0.02;
static const double WARNING_VARIATION = 0.05;

typedef struct {
    struct geod_geodesic ellipsoid;
    OGRCoordinateTransformationH to_angles; /* NULL if the map is in angles already */
    double degrees;                         /* in one of those angles' units */
    double step;                            /* map units, short enough to be straight */
} ruler;

typedef struct {
    double east, north;
    double shear; /* the cosine of the angle between the map's axes on the ground */
} local_scale;

/* All NaN where the place is not on the globe. */
static local_scale measure(const ruler *tool, double x, double y)
{
    const double half = tool->step / 2;
    double xs[4] = {x - half, x + half, x, x};
    double ys[4] = {y, y, y - half, y + half};
    if (tool->to_angles && !OCTTransform(tool->to_angles, 4, xs, ys, NULL))
        return (local_scale){NAN, NAN, NAN};
    double lengths[3];
    static const int ENDS[3][2] = {{0, 1}, {2, 3}, {1, 3}};
    for (int i = 0; i < 3; i++) {
        const int a = ENDS[i][0];
        const int b = ENDS[i][1];
        geod_inverse(&tool->ellipsoid, ys[a] * tool->degrees, xs[a] * tool->degrees,
                     ys[b] * tool->degrees, xs[b] * tool->degrees, &lengths[i], NULL, NULL);
    }
    const double squares = lengths[0] * lengths[0] + lengths[1] * lengths[1];
    return (local_scale){lengths[0] / tool->step, lengths[1] / tool->step,
                         (squares - 4 * lengths[2] * lengths[2]) / (2 * lengths[0] * lengths[1])};
}

static void warn_of_distortion(tin_context *context, const char *path, const ruler *tool,
                               tin_box bounds, local_scale centre)
{
    double least = centre.east;
    double most = centre.east;
    for (int corner = 0; corner < 4; corner++) {
        const double x = corner & 1 ? bounds.east : bounds.west;
        const double y = corner & 2 ? bounds.north : bounds.south;
        const double east = measure(tool, x, y).east;
        least = fmin(least, east);
        most = fmax(most, east);
    }
    const double variation = (most - least) / centre.east;
    if (variation > WARNING_VARIATION)
        tin_warn(context,
                 "%s: the east scale varies by %.0f%% across it, and slopes and angles are true "
                 "only near its centre; reproject it to a local CRS for better",
                 path, 100 * variation);
    if (fabs(centre.shear) > WARNING_VARIATION)
        tin_warn(context,
                 "%s: its projection shears the ground by %.0f degrees, which bends slopes and "
                 "angles; reproject it to a local CRS for better",
                 path, fabs(asin(centre.shear)) * DEGREES_PER_RADIAN);
}

/* Measuring is noisy in the last digits, which must not depend on a file's rounding of its corner.
 */
static double steady(double scale)
{
    return (float)scale;
}

static tin_status scale_angles(tin_context *context, const char *path, ruler *tool, tin_box bounds,
                               tin_ground_scale *scale)
{
    tool->step = 1e-3 / tool->degrees;
    const local_scale centre = measure(tool, 0, (bounds.south + bounds.north) / 2);
    const double latitude = fmax(fabs(bounds.south), fabs(bounds.north)) * tool->degrees;
    const double longitude = fmax(fabs(bounds.west), fabs(bounds.east)) * tool->degrees;
    if (!(latitude <= 90.001 && longitude <= 720 && centre.east > 0 && centre.north > 0))
        return tin_fail(context, TIN_ERROR_INPUT,
                        "%s: its CRS is in degrees, but (%.10g, %.10g) is no longitude and "
                        "latitude; give the right CRS with --crs",
                        path, bounds.east, bounds.north);
    scale->east = steady(centre.east);
    scale->north = steady(centre.north);
    warn_of_distortion(context, path, tool, bounds, centre);
    return TIN_OK;
}

static void scale_projection(tin_context *context, const char *path, ruler *tool, tin_box bounds,
                             tin_ground_scale *scale)
{
    const double nominal = scale->east;
    tool->step = 100 / nominal;
    local_scale centre =
        measure(tool, (bounds.west + bounds.east) / 2, (bounds.south + bounds.north) / 2);
    if (!(centre.east > 0 && centre.north > 0))
        return;
    warn_of_distortion(context, path, tool, bounds, centre);
    if (fabs(centre.east / nominal - 1) <= TRUE_SCALE_TOLERANCE &&
        fabs(centre.north / nominal - 1) <= TRUE_SCALE_TOLERANCE)
        return;
    /* One scale for a nearly conformal map keeps its square cells square. */
    if (fabs(centre.east / centre.north - 1) < TRUE_SCALE_TOLERANCE / 2)
        centre.east = centre.north = sqrt(centre.east * centre.north);
    scale->east = steady(centre.east);
    scale->north = steady(centre.north);
}

static tin_status scale_crs(tin_context *context, const char *path, OGRSpatialReferenceH crs,
                            tin_box bounds, tin_ground_scale *scale)
{
    const bool is_geographic = OSRIsGeographic(crs);
    if (!is_geographic) {
        scale->east = scale->north = OSRGetLinearUnits(crs, NULL);
        if (!OSRIsProjected(crs))
            return TIN_OK;
    }
    ruler tool = {.degrees = OSRGetAngularUnits(crs, NULL) * DEGREES_PER_RADIAN};
    const double inverse_flattening = OSRGetInvFlattening(crs, NULL);
    geod_init(&tool.ellipsoid, OSRGetSemiMajor(crs, NULL),
              inverse_flattening > 0 ? 1 / inverse_flattening : 0);
    if (is_geographic)
        return scale_angles(context, path, &tool, bounds, scale);

    OGRSpatialReferenceH angles = OSRCloneGeogCS(crs);
    if (!angles)
        return TIN_OK;
    OSRSetAxisMappingStrategy(angles, OAMS_TRADITIONAL_GIS_ORDER);
    tool.to_angles = OCTNewCoordinateTransformation(crs, angles);
    if (tool.to_angles) {
        scale_projection(context, path, &tool, bounds, scale);
        OCTDestroyCoordinateTransformation(tool.to_angles);
    }
    OSRRelease(angles);
    return TIN_OK;
}

tin_status tin_ground_scale_find(tin_context *context, const char *path, const tin_georef *georef,
                                 tin_box bounds, tin_ground_scale *scale)
{
    const tin_unit *z_unit = tin_unit_named(georef->z_unit);
    const double xy_metres = georef->xy_metres > 0 ? georef->xy_metres : 1;
    *scale = (tin_ground_scale){xy_metres, xy_metres, z_unit ? z_unit->metres : 1};
    if (!georef->wkt)
        return TIN_OK;
    OGRSpatialReferenceH crs;
    TIN_TRY(tin_crs_parse(context, path, georef->wkt, &crs));
    tin_gdal_scope scope;
    tin_gdal_begin(&scope);
    tin_status status = scale_crs(context, path, crs, bounds, scale);
    OSRRelease(crs);
    tin_gdal_end(&scope);
    if (status == TIN_OK && !(scale->east > 0 && isfinite(scale->east)))
        status = tin_fail(context, TIN_ERROR_INPUT,
                          "%s: its CRS has no usable unit; give the right CRS with --crs", path);
    return status;
}

tin_status tin_frame_fit_points(tin_context *context, const char *path, const tin_georef *georef,
                                tin_point *points, size_t count, tin_frame *frame)
{
    tin_ground_scale scale;
    TIN_TRY(tin_ground_scale_find(context, path, georef, tin_box_of(points, count), &scale));
    *frame = tin_frame_of_points(scale.east, scale.north, scale.height);
    if (scale.east != scale.north)
        for (size_t i = 0; i < count; i++)
            points[i] = tin_frame_map_to_plan(frame, points[i]);
    return TIN_OK;
}
