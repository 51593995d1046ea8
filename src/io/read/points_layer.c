/* Points from an OGR layer, with heights from their geometry or from a field. */
#include "geom/box.h"
#include "io/read/column_names.h"
#include "io/read/points.h"
#include "io/text.h"

typedef struct {
    tin_opening *opening;
    tin_vector vector;
    tin_row fields;   /* their names */
    int height_field; /* -1 for the geometry's z */
    int name_field;   /* -1 for none */
    const char *name; /* of the feature being read */
    tin_number_style style;
    size_t features, other_shapes;
    bool has_heights, has_only_zeros;
} point_layer;

static int rank_for_points(OGRwkbGeometryType type)
{
    if (type == wkbPoint || type == wkbMultiPoint)
        return 3;
    return type == wkbUnknown || type == wkbGeometryCollection ? 2 : type == wkbNone;
}

static tin_cell cell_of(const char *text)
{
    return (tin_cell){text, text + strlen(text)};
}

static tin_status read_height(point_layer *layer, OGRFeatureH feature, double *height)
{
    const int field = layer->height_field;
    *height = NAN;
    if (field < 0 || !OGR_F_IsFieldSetAndNotNull(feature, field))
        return TIN_OK;
    const OGRFieldType type = OGR_Fld_GetType(OGR_F_GetFieldDefnRef(feature, field));
    if (type == OFTReal || type == OFTInteger || type == OFTInteger64) {
        *height = OGR_F_GetFieldAsDouble(feature, field);
        return TIN_OK;
    }
    const tin_cell cell = cell_of(OGR_F_GetFieldAsString(feature, field));
    if (tin_cell_classify(cell) == TIN_CELL_MISSING ||
        tin_cell_number(&layer->style, cell, height) == TIN_NUMBER_READ)
        return TIN_OK;
    return tin_fail(layer->opening->context, TIN_ERROR_INPUT,
                    "%s: feature %zu: the height '%s' is not a plain number; mend it, or name "
                    "another field with --columns",
                    layer->opening->path, layer->features, tin_cell_excerpt(cell).text);
}

// NOLINTNEXTLINE(misc-no-recursion): OGR refuses collections nested more than 32 deep
static tin_status add_geometry(point_layer *layer, OGRGeometryH geometry, double height)
{
    const OGRwkbGeometryType type = OGR_GT_Flatten(OGR_G_GetGeometryType(geometry));
    if (type == wkbMultiPoint || type == wkbGeometryCollection) {
        for (int i = 0; i < OGR_G_GetGeometryCount(geometry); i++)
            TIN_TRY(add_geometry(layer, OGR_G_GetGeometryRef(geometry, i), height));
        return TIN_OK;
    }
    if (type != wkbPoint || OGR_G_IsEmpty(geometry)) {
        layer->other_shapes++;
        return TIN_OK;
    }
    tin_point point;
    OGR_G_GetPoint(geometry, 0, &point.x, &point.y, &point.z);
    if (layer->height_field >= 0 || !OGR_G_Is3D(geometry))
        point.z = height;
    if (!isnan(point.z)) {
        layer->has_only_zeros = point.z == 0 && (layer->has_only_zeros || !layer->has_heights);
        layer->has_heights = true;
    }
    TIN_TRY(tin_points_add(layer->opening, point));
    return tin_points_name_last(layer->opening, layer->name);
}

static tin_status add_feature(void *data, OGRFeatureH feature)
{
    point_layer *layer = data;
    layer->features++;
    OGRGeometryH geometry = OGR_F_GetGeometryRef(feature);
    layer->other_shapes += !geometry;
    double height;
    TIN_TRY(read_height(layer, feature, &height));
    layer->name = layer->name_field < 0 ? "" : OGR_F_GetFieldAsString(feature, layer->name_field);
    return geometry ? add_geometry(layer, geometry, height) : TIN_OK;
}

static tin_status read_features(point_layer *layer, int height_field)
{
    layer->opening->reader->points.count = layer->features = layer->other_shapes = 0;
    layer->has_heights = layer->has_only_zeros = false;
    layer->height_field = height_field;
    const bool wants_names = layer->opening->options->heights_optional;
    layer->name_field = wants_names ? tin_column_of_point_names(&layer->fields) : -1;
    tin_points_forget_names(layer->opening->reader);
    return tin_vector_each_feature(&layer->vector, add_feature, layer);
}

static tin_status list_fields(point_layer *layer)
{
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer->vector.layer);
    const int count = OGR_FD_GetFieldCount(definition);
    layer->fields.cells = tin_alloc(layer->opening->context, (size_t)count + 1, sizeof(tin_cell));
    if (!layer->fields.cells)
        return TIN_ERROR_MEMORY;
    for (int i = 0; i < count; i++)
        layer->fields.cells[i] = cell_of(OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, i)));
    layer->fields.count = count;
    return TIN_OK;
}

static tin_status refuse_fields(const point_layer *layer, const char *cause)
{
    tin_name_list names = {0};
    for (int i = 0; i < layer->fields.count; i++)
        tin_name_list_add(&names, layer->fields.cells[i].start);
    return tin_fail(layer->opening->context, TIN_ERROR_INPUT, "%s: %s; %s%s", layer->opening->path,
                    cause,
                    names.count ? "give --columns the field with the heights, one of "
                                : "it has no fields, so give points with z",
                    names.text);
}

/* The geometry has x and y, so only the last name of --columns counts. */
static tin_status read_requested_field(point_layer *layer, const char *columns)
{
    const char *comma = strrchr(columns, ',');
    bool is_repeated = false;
    const int field =
        tin_column_find(&layer->fields, cell_of(comma ? comma + 1 : columns), &is_repeated);
    return field < 0 ? refuse_fields(layer, "it has no field of the name in --columns")
                     : read_features(layer, field);
}

static tin_status read_any_heights(point_layer *layer)
{
    const tin_opening *opening = layer->opening;
    TIN_TRY(read_features(layer, -1));
    const bool had_zeros = layer->has_only_zeros;
    if ((layer->has_heights && !had_zeros) || opening->reader->points.count == 0)
        return TIN_OK;
    const tin_named_columns named = tin_columns_by_name(&layer->fields);
    const int field = named.column[TIN_AXIS_Z];
    if (field >= 0 && !named.has_rival_heights) {
        if (had_zeros)
            tin_warn(opening->context,
                     "%s: every z is 0, so the heights are taken from the field '%s'",
                     opening->path, layer->fields.cells[field].start);
        return read_features(layer, field);
    }
    if (opening->options->heights_optional)
        return TIN_OK;
    if (!had_zeros || named.has_rival_heights)
        return refuse_fields(layer, named.has_rival_heights
                                        ? "its points have no z, and several fields could be it"
                                        : "its points have no heights");
    tin_warn(opening->context, "%s: every z is 0; if a field has the heights, give it to --columns",
             opening->path);
    return TIN_OK;
}

static tin_status read_geometries(point_layer *layer)
{
    tin_opening *opening = layer->opening;
    tin_reader *reader = opening->reader;
    const char *columns = opening->options->columns;
    TIN_TRY(list_fields(layer));
    TIN_TRY(columns ? read_requested_field(layer, columns) : read_any_heights(layer));
    if (reader->points.count == 0 && layer->other_shapes > 0)
        return tin_fail(opening->context, TIN_ERROR_INPUT,
                        "%s: it holds shapes, but no points; give a raster or points, and lines "
                        "with --breaklines",
                        opening->path);
    if (layer->other_shapes > 0)
        tin_warn(opening->context, "%s: skipped %zu shape%s other than points", opening->path,
                 layer->other_shapes, layer->other_shapes == 1 ? "" : "s");
    const tin_cell name = tin_row_cell(&layer->fields, layer->height_field);
    const tin_unit *z_unit = tin_column_name_read(name).unit;
    if (layer->height_field >= 0)
        TIN_SET_TEXT(reader->info.columns, "z = %s", tin_cell_excerpt(name).text);
    const tin_box bounds = tin_box_of(reader->points.items, reader->points.count);
    return tin_opening_set_georef(
        opening, (tin_georef_source){.crs = tin_vector_crs(&layer->vector, bounds),
                                     .xy_unit = tin_drawing_feet(layer->vector.dataset),
                                     .z_unit = z_unit ? z_unit->name : NULL});
}

static tin_status read_layer(point_layer *layer)
{
    tin_opening *opening = layer->opening;
    tin_source_info *info = &opening->reader->info;
    tin_vector *vector = &layer->vector;
    TIN_TRY(tin_opening_add_files_of(opening, vector->dataset));
    TIN_TRY(tin_vector_choose_layer(vector, opening->reader->location.layer, rank_for_points,
                                    "points"));
    TIN_TRY(OGR_L_GetGeomType(vector->layer) == wkbNone ? tin_points_read_sheet(opening, vector)
                                                        : read_geometries(layer));
    TIN_SET_TEXT(info->format, "%s", tin_format_name(GDALGetDatasetDriver(vector->dataset)));
    if (vector->cad_layer || GDALDatasetGetLayerCount(vector->dataset) > 1)
        TIN_SET_TEXT(info->layer, "%s",
                     vector->cad_layer ? vector->cad_layer : OGR_L_GetName(vector->layer));
    return TIN_OK;
}

tin_status tin_points_read_dataset(tin_opening *opening, GDALDatasetH dataset)
{
    point_layer layer = {.opening = opening,
                         .vector = {.context = opening->context,
                                    .path = opening->path,
                                    .gdal = &opening->gdal,
                                    .dataset = dataset}};
    const tin_status status = read_layer(&layer);
    tin_free(layer.fields.cells);
    GDALClose(dataset);
    return status;
}

tin_status tin_points_read_spatial_table(tin_opening *opening)
{
    char *name = tin_format_string(opening->context, "CSV:%s", opening->reader->location.source);
    if (!name)
        return TIN_ERROR_MEMORY;
    tin_gdal_register();
    static const char *const DRIVERS[] = {"CSV", NULL};
    static const char *const OPTIONS[] = {"GEOM_POSSIBLE_NAMES=geom*,the_geom,wkt*",
                                          "KEEP_GEOM_COLUMNS=NO", NULL};
    GDALDatasetH dataset = GDALOpenEx(name, GDAL_OF_VECTOR, DRIVERS, OPTIONS, NULL);
    tin_free(name);
    OGRLayerH layer = dataset ? GDALDatasetGetLayer(dataset, 0) : NULL;
    if (layer && OGR_L_GetGeomType(layer) != wkbNone)
        return tin_points_read_dataset(opening, dataset);
    if (dataset)
        GDALClose(dataset);
    return tin_fail(opening->context, TIN_ERROR_INPUT,
                    "%s: its column of geometries cannot be read; name it WKT, or give columns of "
                    "x, y and z",
                    opening->path);
}
