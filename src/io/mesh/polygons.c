/* A layer of triangles with heights, from anything OGR opens: polygons, multipatches, TINs, and a
 * drawing's 3D faces. */
#include <stdio.h>

#include <ogr_api.h>

#include "io/mesh/parser.h"
#include "io/read/reader.h"
#include "io/read/vector.h"

enum { PROGRESS_STEP = 1 << 12 };

static bool is_collection(OGRwkbGeometryType type)
{
    return type == wkbMultiPolygon || type == wkbTIN || type == wkbPolyhedralSurface ||
           type == wkbMultiSurface || type == wkbGeometryCollection;
}

static bool is_polygon(OGRwkbGeometryType type)
{
    return type == wkbPolygon || type == wkbTriangle;
}

static bool is_drawing(const tin_mesh_parser *parser)
{
    return strcmp(parser->file->format, "DXF") == 0;
}

static tin_status refuse(const tin_mesh_parser *parser, OGRFeatureH feature, const char *cause)
{
    return tin_fail(parser->context, TIN_ERROR_INPUT,
                    "%s: feature " CPL_FRMT_GIB " %s; a TIN is triangles with z values%s",
                    parser->path, OGR_F_GetFID(feature), cause,
                    is_drawing(parser) && !parser->location.layer ? ", and --layer picks theirs"
                                                                  : "");
}

static tin_point ring_point(OGRGeometryH ring, int index)
{
    tin_point point;
    OGR_G_GetPoint(ring, index, &point.x, &point.y, &point.z);
    return point;
}

static tin_status read_polygon(tin_mesh_parser *parser, OGRFeatureH feature, OGRGeometryH polygon)
{
    if (OGR_G_GetGeometryCount(polygon) > 1)
        return refuse(parser, feature, "has a hole");
    OGRGeometryH ring = OGR_G_GetGeometryRef(polygon, 0);
    int count = OGR_G_GetPointCount(ring);
    /* A ring ends where it starts, and a 3D face may repeat its last corner too. */
    for (; count > 3; count--) {
        const tin_point last = ring_point(ring, count - 1);
        const tin_point first = ring_point(ring, 0);
        const tin_point before = ring_point(ring, count - 2);
        if ((last.x != first.x || last.y != first.y) && (last.x != before.x || last.y != before.y))
            break;
    }
    if (count != 3 && !(count == 4 && is_drawing(parser)))
        return refuse(parser, feature, "is not a triangle");
    if (!OGR_G_Is3D(polygon))
        return refuse(parser, feature, "has no heights");
    double corners[4] = {0};
    for (int i = 0; i < count; i++) {
        corners[i] = (double)parser->file->points.count;
        TIN_TRY(tin_parser_add_vertex(parser, ring_point(ring, i)));
    }
    return tin_parser_add_face(parser, corners, count);
}

/* OGR limits how deep collections nest. Points and lines among them are passed over. */
static tin_status read_geometry(tin_mesh_parser *parser, OGRFeatureH feature, OGRGeometryH geometry)
{
    if (!geometry || OGR_G_IsEmpty(geometry))
        return TIN_OK;
    const OGRwkbGeometryType type = wkbFlatten(OGR_G_GetGeometryType(geometry));
    if (is_polygon(type))
        return read_polygon(parser, feature, geometry);
    for (int i = 0; is_collection(type) && i < OGR_G_GetGeometryCount(geometry); i++)
        TIN_TRY(read_geometry(parser, feature, OGR_G_GetGeometryRef(geometry, i)));
    return TIN_OK;
}

/* GeoJSON without a CRS is said to be in degrees. */
static void note_crs(tin_mesh_parser *parser, OGRSpatialReferenceH crs)
{
    if (!crs)
        return;
    const tin_point_array *points = &parser->file->points;
    if (strcmp(parser->file->format, "GeoJSON") == 0 && OSRIsGeographic(crs) && points->count > 0 &&
        (fabs(points->items[0].x) > 360 || fabs(points->items[0].y) > 90))
        return;
    parser->crs = OSRClone(crs);
    /* OGR gives GeoJSON with heights a CRS with ellipsoidal ones, which the file never claimed. */
    if (!OSRIsCompound(crs))
        OSRDemoteTo2D(parser->crs, NULL);
}

static const char *text_field(OGRFeatureH feature, const char *name)
{
    const int field = OGR_F_GetFieldIndex(feature, name);
    return field < 0 ? "" : OGR_F_GetFieldAsString(feature, field);
}

static void note_units(tin_mesh_parser *parser, OGRLayerH layer, OGRFeatureH feature)
{
    const char *field = text_field(feature, "z_unit");
    const char *noted = GDALGetMetadataItem(layer, "z_unit", NULL);
    snprintf(parser->z_unit, sizeof parser->z_unit, "%s", *field || !noted ? field : noted);
    parser->xy_unit = tin_unit_named(text_field(feature, "xy_unit"));
}

/* OGR gives a drawing's layers as one; `cad_layer` picks one of them, unless it is NULL. */
static tin_status read_layer(tin_mesh_parser *parser, OGRLayerH layer, const char *cad_layer)
{
    snprintf(parser->file->layer, sizeof parser->file->layer, "%s",
             cad_layer ? cad_layer : OGR_L_GetName(layer));
    const GIntBig expected = OGR_L_GetFeatureCount(layer, false);
    GIntBig count = 0;
    OGR_L_ResetReading(layer);
    for (OGRFeatureH feature; !parser->gdal.failed && (feature = OGR_L_GetNextFeature(layer));) {
        if (count++ == 0)
            note_units(parser, layer, feature);
        const bool is_wanted = !cad_layer || EQUAL(text_field(feature, "Layer"), cad_layer);
        const tin_status status =
            is_wanted ? read_geometry(parser, feature, OGR_F_GetGeometryRef(feature)) : TIN_OK;
        OGR_F_Destroy(feature);
        TIN_TRY(status);
        if (count % PROGRESS_STEP == 0)
            TIN_TRY(tin_progress(parser->context, "read",
                                 count < expected ? (double)count / (double)expected : 1));
    }
    /* Only a shapefile's count includes deleted rows. */
    if (count < expected && strcmp(parser->file->format, "Shapefile") != 0)
        return tin_parser_fail(parser, "it ends before all the features it lists");
    parser->file->has_no_faces = cad_layer && parser->file->corners.count == 0;
    if (parser->file->has_no_faces)
        return tin_fail(parser->context, TIN_ERROR_INPUT,
                        "%s: no faces are drawn on a layer '%s'; check the name", parser->path,
                        cad_layer);
    note_crs(parser, tin_layer_crs(layer));
    return TIN_OK;
}

static tin_status read_dataset(tin_mesh_parser *parser, GDALDatasetH dataset)
{
    snprintf(parser->file->format, sizeof parser->file->format, "%s",
             tin_format_name(GDALGetDatasetDriver(dataset)));
    const char *wanted = parser->location.layer;
    tin_name_list names = {0};
    OGRLayerH chosen = NULL;
    for (int i = 0; i < GDALDatasetGetLayerCount(dataset); i++) {
        OGRLayerH layer = GDALDatasetGetLayer(dataset, i);
        const OGRwkbGeometryType type = wkbFlatten(OGR_L_GetGeomType(layer));
        if (!is_polygon(type) && !is_collection(type) && type != wkbUnknown)
            continue;
        tin_name_list_add(&names, OGR_L_GetName(layer));
        if (!wanted || strcmp(wanted, OGR_L_GetName(layer)) == 0)
            chosen = layer;
    }
    if (names.count == 0)
        return TIN_OK;
    if (chosen && (wanted || names.count == 1))
        return read_layer(parser, chosen, NULL);
    if (is_drawing(parser))
        return read_layer(parser, GDALDatasetGetLayer(dataset, 0), wanted);
    parser->file->has_no_faces = !chosen;
    return tin_fail(parser->context, TIN_ERROR_INPUT,
                    "%s: give --layer one of its polygon layers: %s", parser->path, names.text);
}

tin_status tin_parse_polygons(tin_mesh_parser *parser)
{
    tin_gdal_register();
    GDALDatasetH dataset = GDALOpenEx(parser->location.source, GDAL_OF_VECTOR, NULL, NULL, NULL);
    if (!dataset) {
        parser->file->has_no_faces = true;
        return tin_fail(parser->context, TIN_ERROR_INPUT,
                        "%s: not a TIN (%s); give a layer of triangles, PLY, 2DM, OBJ or LandXML",
                        parser->path, tin_gdal_reason(&parser->gdal, "unknown format"));
    }
    tin_gdal_clear(&parser->gdal);
    const tin_status status = read_dataset(parser, dataset);
    if (is_drawing(parser))
        parser->xy_unit = tin_drawing_feet(dataset);
    GDALClose(dataset);
    return status;
}
