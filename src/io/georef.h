/* What readers learn, and writers record, about a terrain's CRS and height unit. */
#ifndef TIN_IO_GEOREF_H
#define TIN_IO_GEOREF_H

#include "base/memory.h"

/* All zeros is no CRS and no unit. */
typedef struct {
    char *wkt;   /* WKT2, or NULL without a CRS. Map coordinates are always east first. */
    char *label; /* for people: "EPSG:32610", else the CRS's name; NULL without a CRS */
    bool is_geographic;
    double xy_metres;    /* metres in the unit that x and y are stated in; 0 if angles or unknown */
    char z_unit[16];     /* "m", "ft", "us-ft", or another unit's short name */
    bool z_unit_assumed; /* neither the file nor the user named it */
} tin_georef;

static inline void tin_georef_free(tin_georef *georef)
{
    tin_free(georef->wkt);
    tin_free(georef->label);
    *georef = (tin_georef){0};
}

#endif
