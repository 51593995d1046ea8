#include "io/crs.h"

#include <math.h>
#include <stdio.h>

#include <cpl_conv.h>

#include "io/gdal_scope.h"
#include "io/text.h"

/* GDAL would download the definition. It knows opengis.net's names by heart. */
static bool is_remote(const char *text)
{
    while (tin_is_space(*text))
        text++;
    if (STARTS_WITH_CI(text, "http"))
        return !STARTS_WITH(text, "http://www.opengis.net/def/crs/");
    return STARTS_WITH(text, "/vsi") || STARTS_WITH_CI(text, "ESRI::/vsi");
}

static bool is_height_alone(OGRSpatialReferenceH crs)
{
    return OSRIsVertical(crs) && !OSRIsCompound(crs);
}

tin_status tin_crs_parse(tin_context *context, const char *option, const char *text,
                         OGRSpatialReferenceH *crs)
{
    /* People often leave the authority out. */
    char code[32];
    const bool is_code = *text && strlen(text) < 8 && text[strspn(text, "0123456789")] == '\0';
    (void)snprintf(code, sizeof code, "EPSG:%.8s", text);

    tin_gdal_scope scope;
    tin_gdal_begin(&scope);
    *crs = OSRNewSpatialReference(NULL);
    const bool parsed = *text && !is_remote(text) &&
                        OSRSetFromUserInput(*crs, is_code ? code : text) == OGRERR_NONE;
    tin_gdal_end(&scope);
    if (parsed && !is_height_alone(*crs)) {
        OSRSetAxisMappingStrategy(*crs, OAMS_TRADITIONAL_GIS_ORDER);
        return TIN_OK;
    }
    OSRRelease(*crs);
    *crs = NULL;
    return tin_fail(context, TIN_ERROR_USAGE,
                    "%s: '%.200s' is %s; give a code such as EPSG:32610, WKT, a PROJ "
                    "string or a .prj file",
                    option, text, parsed ? "a CRS of heights alone" : "not a known CRS");
}

static bool is_named(const char *name)
{
    return name && *name && !tin_is_listed(name, "unnamed unknown");
}

static char *label_of(tin_context *context, OGRSpatialReferenceH crs)
{
    const char *authority = OSRGetAuthorityName(crs, NULL);
    const char *code = OSRGetAuthorityCode(crs, NULL);
    if (authority && code)
        return tin_format_string(context, "%s:%s", authority, code);
    const char *name = OSRGetName(crs);
    if (is_named(name))
        return tin_copy_string(context, name);
    /* USGS DEMs and many GeoTIFFs name only the parts. */
    const char *datum = OSRGetAttrValue(crs, "GEOGCS", 0);
    char base[128];
    (void)snprintf(base, sizeof base, "%s", is_named(datum) ? datum : "unnamed datum");
    int is_north = 0;
    const int zone = OSRGetUTMZone(crs, &is_north);
    if (zone != 0)
        return tin_format_string(context, "%s / UTM zone %d%c", base, zone, is_north ? 'N' : 'S');
    const char *method = OSRGetAttrValue(crs, "PROJECTION", 0);
    char *label = method ? tin_format_string(context, "%s / %s", base, method)
                         : tin_copy_string(context, OSRIsGeographic(crs) ? base : "unnamed");
    for (char *at = label; at && (at = strchr(at, '_'));)
        *at = ' ';
    return label;
}

static tin_status record_crs(tin_context *context, const char *path, OGRSpatialReferenceH crs,
                             tin_georef *georef)
{
    if (OSRIsGeocentric(crs))
        return tin_fail(context, TIN_ERROR_INPUT,
                        "%s: its CRS is geocentric, so z is not a height; reproject it first",
                        path);
    static const char *const FORMAT[] = {"FORMAT=WKT2_2019", "MULTILINE=NO", NULL};
    char *wkt = NULL;
    const bool exported = OSRExportToWktEx(crs, &wkt, FORMAT) == OGRERR_NONE && wkt && *wkt;
    georef->wkt = exported ? tin_copy_string(context, wkt) : NULL;
    CPLFree(wkt);
    if (!exported)
        return TIN_OK;
    georef->is_geographic = OSRIsGeographic(crs);
    georef->label = georef->wkt ? label_of(context, crs) : NULL;
    return georef->label ? TIN_OK : TIN_ERROR_MEMORY;
}

static const tin_unit *declared_z_unit(tin_context *context, const tin_georef_source *source,
                                       OGRSpatialReferenceH crs)
{
    const bool named = source->z_unit && *source->z_unit;
    const tin_unit *unit = named ? tin_unit_named(source->z_unit) : NULL;
    if (!unit && crs && OSRIsVertical(crs))
        unit = tin_unit_of_length(OSRGetTargetLinearUnits(crs, "VERT_CS", NULL));
    if (!unit && named && !tin_is_listed(source->z_unit, "unknown unspecified none"))
        tin_warn(context, "%s: its height unit '%.40s' is not a known length; set it with --z-unit",
                 source->path, source->z_unit);
    return unit;
}

static tin_status record_units(tin_context *context, const tin_georef_source *source,
                               OGRSpatialReferenceH crs, tin_georef *georef)
{
    const tin_unit *unit = source->user_z_unit ? tin_unit_named(source->user_z_unit)
                                               : declared_z_unit(context, source, crs);
    if (source->user_z_unit && !unit)
        return tin_fail(context, TIN_ERROR_USAGE,
                        "--z-unit: '%s' is not a unit; use m, ft or us-ft", source->user_z_unit);
    if (!crs)
        georef->xy_metres = source->xy_unit ? source->xy_unit->metres : 1;
    else if (!georef->is_geographic)
        georef->xy_metres = OSRGetLinearUnits(crs, NULL);
    georef->z_unit_assumed = !unit;
    /* Heights follow x and y into feet of any kind, but never into kilometres. */
    if (!unit && fabs(georef->xy_metres - 0.3048) < 1e-4)
        unit = tin_unit_of_length(georef->xy_metres) ? tin_unit_of_length(georef->xy_metres)
                                                     : tin_unit_named("ft");
    (void)snprintf(georef->z_unit, sizeof georef->z_unit, "%s", unit ? unit->name : "m");
    return TIN_OK;
}

tin_status tin_georef_resolve(tin_context *context, const tin_georef_source *source,
                              tin_georef *georef)
{
    OGRSpatialReferenceH given = NULL;
    if (source->user_crs && !tin_is_listed(source->user_crs, "none"))
        TIN_TRY(tin_crs_parse(context, "--crs", source->user_crs, &given));
    OGRSpatialReferenceH crs = source->user_crs ? given : source->crs;

    tin_gdal_scope scope;
    tin_gdal_begin(&scope);
    tin_status status =
        crs && !is_height_alone(crs) ? record_crs(context, source->path, crs, georef) : TIN_OK;
    if (status == TIN_OK)
        status = record_units(context, source, georef->wkt ? crs : NULL, georef);
    tin_gdal_end(&scope);
    if (given)
        OSRRelease(given);
    return status;
}

tin_status tin_georef_copy(tin_context *context, const tin_georef *georef, tin_georef *copy)
{
    *copy = *georef;
    copy->wkt = georef->wkt ? tin_copy_string(context, georef->wkt) : NULL;
    copy->label = georef->label ? tin_copy_string(context, georef->label) : NULL;
    const bool complete = (copy->wkt || !georef->wkt) && (copy->label || !georef->label);
    return complete ? TIN_OK : TIN_ERROR_MEMORY;
}
