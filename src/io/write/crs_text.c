#include "io/write/crs_text.h"

#include <math.h>

#include <cpl_conv.h>

#include "io/gdal_scope.h"

/* PROJ's score for a CRS that is the same in all but name. */
enum { EQUIVALENT = 70 };

static bool has_code(OGRSpatialReferenceH crs)
{
    return OSRGetAuthorityName(crs, NULL) && OSRGetAuthorityCode(crs, NULL);
}

/* The matches come best first. */
static OGRSpatialReferenceH find_registered(OGRSpatialReferenceH crs)
{
    int count = 0;
    int *scores = NULL;
    OGRSpatialReferenceH *matches = OSRFindMatches(crs, NULL, &count, &scores);
    const bool found =
        count > 0 && scores[0] >= EQUIVALENT && (count == 1 || scores[1] < scores[0]);
    OGRSpatialReferenceH registered = found ? OSRClone(matches[0]) : NULL;
    OSRFreeSRSArray(matches);
    CPLFree(scores);
    return registered;
}

tin_status tin_crs_identified(tin_context *context, const tin_georef *georef,
                              OGRSpatialReferenceH *crs)
{
    *crs = NULL;
    if (!georef->wkt)
        return TIN_OK;
    TIN_TRY(tin_crs_parse(context, "the CRS", georef->wkt, crs));
    tin_gdal_scope scope;
    tin_gdal_begin(&scope);
    OGRSpatialReferenceH registered = has_code(*crs) ? NULL : find_registered(*crs);
    if (registered) {
        OSRRelease(*crs);
        OSRSetAxisMappingStrategy(registered, OAMS_TRADITIONAL_GIS_ORDER);
        *crs = registered;
    }
    tin_gdal_end(&scope);
    return TIN_OK;
}

static char *copy_wkt(tin_context *context, OGRSpatialReferenceH crs, const char *format,
                      const char *fallback)
{
    const char *const options[] = {format, "MULTILINE=NO", NULL};
    char *wkt = NULL;
    const bool exported = OSRExportToWktEx(crs, &wkt, options) == OGRERR_NONE && wkt && *wkt;
    char *copy = tin_copy_string(context, exported ? wkt : fallback);
    CPLFree(wkt);
    return copy;
}

tin_status tin_crs_text(tin_context *context, const tin_georef *georef, tin_crs_form form,
                        char **text)
{
    *text = NULL;
    if (!georef->wkt)
        return TIN_OK;
    OGRSpatialReferenceH crs;
    /* Searching the registry takes a while, and ESRI's form has no place for a code. */
    TIN_TRY(form == TIN_CRS_ESRI ? tin_crs_parse(context, "the CRS", georef->wkt, &crs)
                                 : tin_crs_identified(context, georef, &crs));
    tin_gdal_scope scope;
    tin_gdal_begin(&scope);
    if (form == TIN_CRS_SHORTEST && has_code(crs))
        *text = tin_format_string(context, "%s:%s", OSRGetAuthorityName(crs, NULL),
                                  OSRGetAuthorityCode(crs, NULL));
    else
        *text = copy_wkt(context, crs, form == TIN_CRS_ESRI ? "FORMAT=WKT1_ESRI" : "FORMAT=WKT1",
                         georef->wkt);
    OSRRelease(crs);
    tin_gdal_end(&scope);
    return *text ? TIN_OK : TIN_ERROR_MEMORY;
}

bool tin_z_unit_is_implied(const tin_georef *georef)
{
    const tin_unit *unit = tin_unit_named(georef->z_unit);
    const bool in_feet = fabs(georef->xy_metres - 0.3048) < 1e-4;
    return !unit || fabs(unit->metres - (in_feet ? georef->xy_metres : 1)) < 1e-12;
}

const char *tin_xy_unit_to_record(const tin_georef *georef)
{
    const tin_unit *unit = georef->wkt ? NULL : tin_unit_of_length(georef->xy_metres);
    return unit && unit->metres != 1 ? unit->name : NULL;
}

tin_status tin_georef_of_target(tin_context *context, const char *to_crs, tin_georef *georef)
{
    tin_georef_source source = {.path = "--to-crs"};
    TIN_TRY(tin_crs_parse(context, source.path, to_crs, &source.crs));
    if (OSRIsCompound(source.crs)) {
        tin_warn(context, "--to-crs: heights are not changed, so its vertical part is left out");
        OSRDemoteTo2D(source.crs, NULL);
    }
    const tin_status status = tin_georef_resolve(context, &source, georef);
    OSRRelease(source.crs);
    return status;
}
