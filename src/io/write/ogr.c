/* GeoPackage, FlatGeobuf and GeoJSON, through their OGR drivers. */
#include <errno.h>

#include <cpl_string.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include "io/write/format.h"
#include "io/write/gdal_output.h"

typedef struct {
    tin_gdal_output *file;
    const tin_layer *layer;
    OGRLayerH target;
    OGRFeatureH feature; /* used again for every row */
    OGRGeometryH points; /* its point, line or ring */
} ogr_layer;

static void set_point(const ogr_layer *work, int index, const tin_point *point)
{
    if (work->layer->has_heights)
        OGR_G_SetPoint(work->points, index, point->x, point->y, point->z);
    else
        OGR_G_SetPoint_2D(work->points, index, point->x, point->y);
}

static tin_status write_feature(void *data, const tin_feature *feature)
{
    const ogr_layer *work = data;
    const tin_layer *layer = work->layer;
    const int count = (int)feature->point_count + (layer->shape == TIN_SHAPE_POLYGON);
    if (layer->shape != TIN_SHAPE_POINT)
        OGR_G_SetPointCount(work->points, count);
    for (int i = 0; i < count; i++)
        set_point(work, i, &feature->points[i % feature->point_count]);
    for (int i = 0; i < (int)layer->field_count; i++) {
        const tin_attribute value = feature->values[i];
        if (layer->fields[i].type == TIN_FIELD_TEXT)
            OGR_F_SetFieldString(work->feature, i, value.text);
        else if (isfinite(value.number))
            OGR_F_SetFieldDouble(work->feature, i, value.number);
        else
            OGR_F_SetFieldNull(work->feature, i);
    }
    work->file->feature_count++;
    OGR_F_SetFID(work->feature, OGRNullFID);
    return tin_gdal_output_check(work->file,
                                 OGR_L_CreateFeature(work->target, work->feature) == OGRERR_NONE);
}

static tin_status create_fields(const ogr_layer *work)
{
    static const OGRFieldType types[] = {[TIN_FIELD_INTEGER] = OFTInteger64,
                                         [TIN_FIELD_REAL] = OFTReal,
                                         [TIN_FIELD_TEXT] = OFTString};
    for (size_t i = 0; i < work->layer->field_count; i++) {
        const tin_field *field = &work->layer->fields[i];
        OGRFieldDefnH definition = OGR_Fld_Create(field->name, types[field->type]);
        const OGRErr error = OGR_L_CreateField(work->target, definition, false);
        OGR_Fld_Destroy(definition);
        TIN_TRY(tin_gdal_output_check(work->file, error == OGRERR_NONE));
    }
    return TIN_OK;
}

static tin_status write_layer(tin_gdal_output *file, const tin_format *format,
                              const tin_layer *layer)
{
    static const OGRwkbGeometryType types[] = {[TIN_SHAPE_POINT] = wkbPoint,
                                               [TIN_SHAPE_LINE] = wkbLineString,
                                               [TIN_SHAPE_POLYGON] = wkbPolygon};
    const OGRwkbGeometryType type = OGR_GT_SetModifier(types[layer->shape], layer->has_heights, 0);
    /* GeoPackage and SQLite keep these prefixes for themselves. */
    const bool reserved = STARTS_WITH_CI(layer->name, "gpkg") ||
                          STARTS_WITH_CI(layer->name, "sqlite_") ||
                          strchr("`~!@#$%^&*()+-={}|[]\\:\";'<>?,./", layer->name[0]);
    const char *name = reserved ? CPLSPrintf("tin_%s", layer->name) : layer->name;
    ogr_layer work = {.file = file, .layer = layer};
    work.target =
        GDALDatasetCreateLayer(file->dataset, name, file->crs, type, (char **)format->options);
    TIN_TRY(tin_gdal_output_check(file, work.target));
    TIN_TRY(create_fields(&work));
    if (layer->z_unit)
        (void)GDALSetMetadataItem(work.target, "z_unit", layer->z_unit, NULL);

    OGRGeometryH geometry = work.points = OGR_G_CreateGeometry(type);
    if (layer->shape == TIN_SHAPE_POLYGON) {
        work.points = OGR_G_CreateGeometry(wkbLinearRing);
        OGR_G_AddGeometryDirectly(geometry, work.points);
    }
    OGR_G_Set3D(geometry, layer->has_heights);
    work.feature = OGR_F_Create(OGR_L_GetLayerDefn(work.target));
    OGR_F_SetGeometryDirectly(work.feature, geometry);
    const tin_status status = layer->produce(layer, (tin_feature_consumer){write_feature, &work});
    OGR_F_Destroy(work.feature);
    return status;
}

static tin_status write_layers(tin_gdal_output *file, const tin_format *format,
                               const tin_layer *layers, size_t count)
{
    /* Outside a transaction, a GeoPackage waits for the disk after every feature. */
    const bool batched = GDALDatasetTestCapability(file->dataset, ODsCTransactions);
    TIN_TRY(tin_gdal_output_check(
        file, !batched || GDALDatasetStartTransaction(file->dataset, false) == OGRERR_NONE));
    for (size_t i = 0; i < count; i++)
        TIN_TRY(write_layer(file, format, &layers[i]));
    return tin_gdal_output_check(file, !batched || GDALDatasetCommitTransaction(file->dataset) ==
                                                       OGRERR_NONE);
}

static void warn_of_lost_crs(const tin_gdal_output *file)
{
    const char *authority = file->crs ? OSRGetAuthorityName(file->crs, NULL) : NULL;
    if (!authority || strcmp(authority, "EPSG") != 0)
        tin_warn(tin_output_context(file->output),
                 "%s: GeoJSON can name a CRS only by an EPSG code, and programs will take this "
                 "file for longitude and latitude; a GeoPackage (.gpkg) has no such limit",
                 tin_output_path(file->output));
}

static uint64_t count_readable_features(const char *path, const char *driver)
{
    GDALDatasetH dataset =
        GDALOpenEx(path, GDAL_OF_VECTOR, (const char *const[]){driver, NULL}, NULL, NULL);
    if (!dataset)
        return 0;
    OGRLayerH layer = GDALDatasetGetLayer(dataset, 0);
    uint64_t count = 0;
    for (OGRFeatureH feature; layer && (feature = OGR_L_GetNextFeature(layer)); count++)
        OGR_F_Destroy(feature);
    GDALClose(dataset);
    return count;
}

static tin_status read_back(tin_gdal_output *file, const char *driver)
{
    char *path;
    TIN_TRY(tin_output_stage(file->output, NULL, &path));
    tin_gdal_begin(&file->scope);
    const uint64_t count = count_readable_features(path, driver);
    tin_gdal_end(&file->scope);
    tin_free(path);
    if (count == file->feature_count)
        return TIN_OK;
    tin_output_set_error(file->output, ENOSPC);
    return TIN_ERROR_OUTPUT;
}

tin_status tin_write_through_ogr(tin_output *output, const tin_format *format,
                                 const tin_layer *layers, size_t count)
{
    tin_gdal_output file;
    const tin_gdal_layout layout = {.driver = format->driver};
    tin_status status = tin_gdal_output_open(output, &layout, layers->georef, &file);
    /* Given none, the driver would declare the coordinates to be degrees. */
    if (!file.crs && strcmp(format->driver, "GPKG") == 0)
        file.crs = OSRNewSpatialReference("LOCAL_CS[\"Undefined Cartesian SRS\"]");
    if (status == TIN_OK)
        status = write_layers(&file, format, layers, count);
    if (status == TIN_OK && strcmp(format->driver, "GeoJSON") == 0)
        warn_of_lost_crs(&file);
    TIN_TRY(tin_gdal_output_close(&file, status));
    /* This driver leaves no trace at all of a last block that did not fit. */
    return strcmp(format->driver, "FlatGeobuf") == 0 ? read_back(&file, format->driver) : TIN_OK;
}
