/* The units and the CRS of a LandXML file, which its points and its surfaces share. */
#ifndef TIN_IO_LANDXML_HEADER_H
#define TIN_IO_LANDXML_HEADER_H

#include "io/crs.h"

/* All zeros before the first element. */
typedef struct {
    const tin_unit *linear_unit, *elevation_unit;
    OGRSpatialReferenceH crs;
    bool has_coordinate_system;
} tin_landxml_header;

/* Call it for every start tag: it notes Metric, Imperial and CoordinateSystem. */
tin_status tin_landxml_header_note(tin_context *context, const char *path,
                                   tin_landxml_header *header, const char *name,
                                   const char **attributes);

/* For tin_georef_resolve; valid until the header is freed. */
tin_georef_source tin_landxml_header_source(const tin_landxml_header *header, const char *path);

void tin_landxml_header_free(tin_landxml_header *header);

#endif
