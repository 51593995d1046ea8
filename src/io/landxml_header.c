#include "io/landxml_header.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "io/gdal_scope.h"
#include "io/xml.h"

/* The two feet differ by far less. */
static const double SAME_UNIT = 1e-4;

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

/* Drawings in feet often name the metric form of their CRS, and the coordinates follow the units.
 */
static void settle_unit(tin_context *context, const char *path, const tin_landxml_header *header)
{
    const tin_unit *unit = header->linear_unit;
    if (!unit || !header->crs || !OSRIsProjected(header->crs) ||
        fabs(OSRGetLinearUnits(header->crs, NULL) / unit->metres - 1) < SAME_UNIT)
        return;
    tin_warn(context,
             "%s: its coordinates are in %s and its CRS, %s, is not, so that is taken in %s too; "
             "--crs gives another",
             path, unit->name, OSRGetName(header->crs), unit->name);
    char name[256];
    (void)snprintf(name, sizeof name, "%.200s, in %s", OSRGetName(header->crs), unit->name);
    tin_gdal_scope scope;
    tin_gdal_begin(&scope);
    OSRDemoteTo2D(header->crs, NULL);
    OSRSetLinearUnitsAndUpdateParameters(header->crs, unit->name, unit->metres);
    OSRSetProjCS(header->crs, name);
    tin_gdal_end(&scope);
}

tin_status tin_landxml_header_note(tin_context *context, const char *path,
                                   tin_landxml_header *header, const char *name,
                                   const char **attributes)
{
    if (strcmp(name, "Metric") == 0 || strcmp(name, "Imperial") == 0) {
        TIN_TRY(note_unit(context, path, tin_xml_attribute(attributes, "linearUnit"),
                          &header->linear_unit));
        settle_unit(context, path, header);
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
    settle_unit(context, path, header);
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
