/* Coordinate systems: parsing one, and filling a georef. These functions keep GDAL quiet
 * themselves. Map coordinates are always east first. */
#ifndef TIN_IO_CRS_H
#define TIN_IO_CRS_H

#include <ogr_srs_api.h>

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

#endif
