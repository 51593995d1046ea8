#include "io/read/vector.h"

#include <math.h>
#include <stdlib.h>

#include <cpl_vsi.h>

#include "io/read/location.h"
#include "io/read/table_number.h"
#include "io/text.h"

enum { FEATURES_BETWEEN_CHECKS = 4096, MAX_TITLE_ROWS = 100 };
enum { DXF_HEADER_SIZE = 1 << 15, DXF_INTEGER_GROUP = 70, DXF_FEET = 2, DXF_SURVEY_FEET = 21 };

static const char *driver_of(const tin_vector *vector)
{
    return GDALGetDriverShortName(GDALGetDatasetDriver(vector->dataset));
}

bool tin_vector_pads_heights(const tin_vector *vector)
{
    return tin_is_listed(driver_of(vector), "dxf dgn cad kml libkml");
}

/* OGR does not tell. Other units are not believed: templates leave inches or millimetres there. */
const tin_unit *tin_drawing_feet(GDALDatasetH dataset)
{
    static const char KEY[] = "$INSUNITS";
    if (!EQUAL(GDALGetDriverShortName(GDALGetDatasetDriver(dataset)), "DXF"))
        return NULL;
    char header[DXF_HEADER_SIZE] = "";
    VSILFILE *file = VSIFOpenL(GDALGetDescription(dataset), "rb");
    if (file) {
        (void)VSIFReadL(header, 1, sizeof header - 1, file);
        (void)VSIFCloseL(file);
    }
    char *at = strstr(header, KEY);
    if (!at || strtol(at + strlen(KEY), &at, 10) != DXF_INTEGER_GROUP)
        return NULL;
    const long code = strtol(at, NULL, 10);
    return tin_unit_named(code == DXF_FEET ? "ft" : code == DXF_SURVEY_FEET ? "us-ft" : "");
}

/* A workbook's sheet of notes has no row with the numbers of a point. */
static bool has_row_of_numbers(OGRLayerH table)
{
    int numbers = 0;
    for (int row = 0; row < MAX_TITLE_ROWS && numbers < 2; row++) {
        OGRFeatureH feature = OGR_L_GetNextFeature(table);
        if (!feature)
            break;
        numbers = 0;
        for (int i = 0; i < OGR_F_GetFieldCount(feature); i++) {
            const char *text = OGR_F_GetFieldAsString(feature, i);
            numbers += tin_cell_classify((tin_cell){text, text + strlen(text)}) == TIN_CELL_NUMBER;
        }
        OGR_F_Destroy(feature);
    }
    return numbers >= 2;
}

/* GPX and KML list layers that hold nothing, or do not say what they hold. */
static int rank_layer(OGRLayerH layer, tin_layer_rank rank)
{
    OGR_L_ResetReading(layer);
    if (OGR_L_GetGeomType(layer) == wkbNone)
        return has_row_of_numbers(layer) ? rank(wkbNone) : 0;
    OGRFeatureH first = OGR_L_GetNextFeature(layer);
    if (!first)
        return 0;
    OGRwkbGeometryType type = OGR_GT_Flatten(OGR_L_GetGeomType(layer));
    OGRGeometryH geometry = OGR_F_GetGeometryRef(first);
    const int declared = rank(type);
    if (type == wkbUnknown && geometry)
        type = OGR_GT_Flatten(OGR_G_GetGeometryType(geometry));
    OGR_F_Destroy(first);
    return rank(type) > declared ? rank(type) : declared;
}

static tin_status choose_named(tin_vector *vector, const char *name)
{
    vector->layer = GDALDatasetGetLayerByName(vector->dataset, name);
    if (!vector->layer && tin_is_listed(driver_of(vector), "dxf")) {
        vector->layer = GDALDatasetGetLayer(vector->dataset, 0);
        vector->cad_layer = name;
    }
    if (vector->layer)
        return TIN_OK;
    tin_name_list names = {0};
    for (int i = 0; i < GDALDatasetGetLayerCount(vector->dataset); i++)
        tin_name_list_add(&names, OGR_L_GetName(GDALDatasetGetLayer(vector->dataset, i)));
    return tin_fail(vector->context, TIN_ERROR_INPUT, "%s: it has no layer '%s'; name one of %s",
                    vector->path, name, names.text);
}

tin_status tin_vector_choose_layer(tin_vector *vector, const char *name, tin_layer_rank rank,
                                   const char *contents)
{
    if (name)
        return choose_named(vector, name);
    const int count = GDALDatasetGetLayerCount(vector->dataset);
    if (count == 1) {
        vector->layer = GDALDatasetGetLayer(vector->dataset, 0);
        return TIN_OK;
    }
    int best = 1;
    tin_name_list names = {0};
    for (int i = 0; i < count; i++) {
        OGRLayerH layer = GDALDatasetGetLayer(vector->dataset, i);
        const int own = layer ? rank_layer(layer, rank) : 0;
        if (own < best)
            continue;
        if (own > best)
            names = (tin_name_list){0};
        best = own;
        vector->layer = layer;
        tin_name_list_add(&names, OGR_L_GetName(layer));
    }
    if (names.count == 0)
        return tin_fail(vector->context, TIN_ERROR_INPUT,
                        "%s: it holds no %s; give a file that does", vector->path, contents);
    if (names.count > 1)
        return tin_fail(vector->context, TIN_ERROR_INPUT,
                        "%s: %d of its layers may hold the %s (%s); name one with --layer",
                        vector->path, names.count, contents, names.text);
    return TIN_OK;
}

/* OGR gives a drawing's texts as points, and they stand beside the points that they label. */
static bool is_label(const tin_vector *vector, OGRFeatureH feature)
{
    const int text = vector->is_drawing ? OGR_F_GetFieldIndex(feature, "Text") : -1;
    OGRGeometryH geometry = OGR_F_GetGeometryRef(feature);
    return text >= 0 && *OGR_F_GetFieldAsString(feature, text) != '\0' && geometry &&
           OGR_GT_Flatten(OGR_G_GetGeometryType(geometry)) == wkbPoint;
}

static bool is_wanted(const tin_vector *vector, OGRFeatureH feature)
{
    if (is_label(vector, feature))
        return false;
    if (!vector->cad_layer)
        return true;
    const int field = OGR_F_GetFieldIndex(feature, "Layer");
    return field >= 0 && EQUAL(OGR_F_GetFieldAsString(feature, field), vector->cad_layer);
}

tin_status tin_vector_each_feature(tin_vector *vector,
                                   tin_status (*visit)(void *data, OGRFeatureH feature), void *data)
{
    OGR_L_ResetReading(vector->layer);
    tin_gdal_clear(vector->gdal);
    vector->is_drawing = tin_is_listed(driver_of(vector), "dxf dgn cad");
    size_t visited = 0;
    for (size_t count = 1; !vector->gdal->failed; count++) {
        OGRFeatureH feature = OGR_L_GetNextFeature(vector->layer);
        if (!feature)
            break;
        const bool wanted = is_wanted(vector, feature);
        const tin_status status = wanted ? visit(data, feature) : TIN_OK;
        visited += wanted;
        OGR_F_Destroy(feature);
        TIN_TRY(status);
        if (count % FEATURES_BETWEEN_CHECKS == 0)
            TIN_TRY(tin_check_cancel(vector->context));
    }
    if (vector->gdal->failed)
        return tin_fail(vector->context, TIN_ERROR_INPUT,
                        "%s: it is truncated or damaged (%s); get it again", vector->path,
                        tin_gdal_reason(vector->gdal, "read error"));
    if (vector->cad_layer && visited == 0)
        return tin_fail(vector->context, TIN_ERROR_INPUT,
                        "%s: nothing is drawn on a layer '%s'; check the name", vector->path,
                        vector->cad_layer);
    return TIN_OK;
}

OGRSpatialReferenceH tin_layer_crs(OGRLayerH layer)
{
    OGRSpatialReferenceH crs = OGR_L_GetSpatialRef(layer);
    const char *name = crs ? OSRGetName(crs) : NULL;
    return name && STARTS_WITH_CI(name, "Undefined ") ? NULL : crs;
}

OGRSpatialReferenceH tin_vector_crs(const tin_vector *vector, tin_box bounds)
{
    OGRSpatialReferenceH crs = tin_layer_crs(vector->layer);
    if (!crs)
        return NULL;
    /* GeoJSON that names no CRS is in degrees by its standard, and often not in practice. */
    const bool is_on_globe =
        fmax(-bounds.west, bounds.east) <= 360 && fmax(-bounds.south, bounds.north) <= 90;
    if (!OSRIsGeographic(crs) || !tin_is_listed(driver_of(vector), "geojson geojsonseq"))
        return crs;
    /* OGR gives GeoJSON with heights a CRS with ellipsoidal ones, which the file never claimed. */
    if (!OSRIsCompound(crs))
        OSRDemoteTo2D(crs, NULL);
    if (is_on_globe)
        return crs;
    tin_warn(vector->context,
             "%s: GeoJSON is in degrees unless it says otherwise, but these coordinates are not, "
             "so it is taken to have no CRS",
             vector->path);
    return NULL;
}
