/* A georef in the forms that files record. */
#ifndef TIN_IO_WRITE_CRS_TEXT_H
#define TIN_IO_WRITE_CRS_TEXT_H

#include "io/crs.h"

/* The CRS, with an authority's code if it equals a registered one; NULL if the georef has none.
 * Release it with OSRRelease. */
tin_status tin_crs_identified(tin_context *context, const tin_georef *georef,
                              OGRSpatialReferenceH *crs);

typedef enum {
    TIN_CRS_SHORTEST, /* "EPSG:32610" if there is a code, else WKT */
    TIN_CRS_WKT,      /* version 1 where that can express the CRS */
    TIN_CRS_ESRI
} tin_crs_form;

/* One line, which the caller frees; NULL if the georef has no CRS. */
tin_status tin_crs_text(tin_context *context, const tin_georef *georef, tin_crs_form form,
                        char **text);

/* Whether a reader that is not told the height unit would assume the right one. */
bool tin_z_unit_is_implied(const tin_georef *georef);

/* The unit of x and y where no CRS gives it and it is not the metre; else NULL. */
const char *tin_xy_unit_to_record(const tin_georef *georef);

/* The CRS of --to-crs. `georef` must be empty, and needs freeing even after a failure. */
tin_status tin_georef_of_target(tin_context *context, const char *to_crs, tin_georef *georef);

#endif
