#include "io/landxml_header.h"

#include <stdlib.h>

#include "io/gdal_scope.h"
#include "io/xml.h"

static tin_status note_unit(tin_context *context, const char *path, const char *spelling,
                            const tin_unit **unit)
{
    if (!spelling)
        return TIN_OK;
    *unit = tin_unit_named(spelling);
    if (!*unit)
        return tin_fail(context, TIN_ERROR_INPUT,
                        "%s: its unit '%.40s' is not a known length; export it in metres or feet",
                        path, spelling);
    return TIN_OK;
}

/* Only as a code or as WKT: a file must not make GDAL open another. */
static OGRSpatialReferenceH read_crs(const char *code, const char *wkt)
{
    tin_gdal_scope scope;
    tin_gdal_begin(&scope);
    OGRSpatialReferenceH crs = OSRNewSpatialReference(NULL);
    const long number = code ? strtol(code + strcspn(code, "0123456789"), NULL, 10) : 0;
    char *cursor = (char *)wkt;
    if ((number > 0 && number < INT32_MAX && OSRImportFromEPSG(crs, (int)number) == OGRERR_NONE) ||
        (wkt && OSRImportFromWkt(crs, &cursor) == OGRERR_NONE)) {
        OSRSetAxisMappingStrategy(crs, OAMS_TRADITIONAL_GIS_ORDER);
    } else {
        OSRRelease(crs);
        crs = NULL;
    }
    tin_gdal_end(&scope);
    return crs;
}

tin_status tin_landxml_header_note(tin_context *context, const char *path,
                                   tin_landxml_header *header, const char *name,
                                   const char **attributes)
{
    if (strcmp(name, "Metric") == 0 || strcmp(name, "Imperial") == 0) {
        TIN_TRY(note_unit(context, path, tin_xml_attribute(attributes, "linearUnit"),
                          &header->linear_unit));
        return note_unit(context, path, tin_xml_attribute(attributes, "elevationUnit"),
                         &header->elevation_unit);
    }
    if (strcmp(name, "CoordinateSystem") != 0 || header->has_coordinate_system)
        return TIN_OK;
    header->has_coordinate_system = true;
    const char *code = tin_xml_attribute(attributes, "epsgCode");
    const char *wkt = tin_xml_attribute(attributes, "ogcWktCode");
    header->crs = read_crs(code, wkt);
    if (!header->crs && ((code && *code) || (wkt && *wkt)))
        tin_warn(context, "%s: its coordinate system is not known; give it with --crs", path);
    return TIN_OK;
}

tin_georef_source tin_landxml_header_source(const tin_landxml_header *header, const char *path)
{
    const tin_unit *z_unit = header->elevation_unit ? header->elevation_unit : header->linear_unit;
    return (tin_georef_source){.path = path,
                               .crs = header->crs,
                               .z_unit = z_unit ? z_unit->name : NULL,
                               .xy_unit = header->linear_unit};
}

void tin_landxml_header_free(tin_landxml_header *header)
{
    if (header->crs)
        OSRRelease(header->crs);
    *header = (tin_landxml_header){0};
}
