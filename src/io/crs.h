/* Coordinate systems: filling a georef, scales on the ground, and reprojection. These functions
 * keep GDAL quiet themselves. Map coordinates are always east first. */
#ifndef TIN_IO_CRS_H
#define TIN_IO_CRS_H

#include <ogr_srs_api.h>

#include "geom/frame.h"
#include "io/georef.h"
#include "io/units.h"

/* Takes "EPSG:32610", WKT, a PROJ string or a .prj file, and never uses the network. `option` names
 * the text's origin in the usage error. Release the result with OSRRelease. */
tin_status tin_crs_parse(tin_context *context, const char *option, const char *text,
                         OGRSpatialReferenceH *crs);

/* What a file declares and what the user says instead. Any but `path` may be NULL. */
typedef struct {
    const char *path;
    OGRSpatialReferenceH crs;
    const char *z_unit;      /* in any spelling */
    const tin_unit *xy_unit; /* counts only without a CRS */
    const char *user_crs;    /* --crs; "none" drops the file's */
    const char *user_z_unit; /* --z-unit */
} tin_georef_source;

/* The height unit is the user's, the file's, the vertical CRS's or, as an assumption, that of x
 * and y, else metres. `georef` must be empty, and needs freeing even after a failure. */
tin_status tin_georef_resolve(tin_context *context, const tin_georef_source *source,
                              tin_georef *georef);

/* The same conditions. */
tin_status tin_georef_copy(tin_context *context, const tin_georef *georef, tin_georef *copy);

typedef struct {
    double west, south, east, north;
} tin_bounds;

/* All zeros for no points. */
tin_bounds tin_bounds_of_points(const tin_point *points, size_t count);

/* Metres in one unit of x, y and z. */
typedef struct {
    double east, north, height;
} tin_ground_scale;

/* The scales at the centre of `bounds`, with a warning if they vary by more than 5% across them.
 * A projection counts as true to scale unless it is more than 2% off there, as Web Mercator is. */
tin_status tin_ground_scale_find(tin_context *context, const char *path, const tin_georef *georef,
                                 tin_bounds bounds, tin_ground_scale *scale);

/* Finds the frame of points in map coordinates, and turns them into plan coordinates. */
tin_status tin_frame_fit_points(tin_context *context, const char *path, const tin_georef *georef,
                                tin_point *points, size_t count, tin_frame *frame);

/* Changes x and y in place and leaves heights alone. Does nothing if either CRS is NULL or they are
 * the same. `path` names the points in the error for one that has no place in the target. */
tin_status tin_reproject(tin_context *context, const char *path, const char *from_wkt,
                         const char *to_wkt, tin_point *points, size_t count);

#endif
