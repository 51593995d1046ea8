#include "io/read/lines.h"

#include "geom/box.h"
#include "io/read/onto.h"
#include "io/read/reader.h"
#include "io/read/second_input.h"
#include "io/read/vector.h"

/* Arcs become chords of at most this many degrees. */
static const double ARC_STEP = 2;

typedef struct {
    tin_gdal_scope gdal;
    tin_location location;
    tin_vector vector;
    tin_georef georef;
    tin_lines_role role;
    tin_line_set *set;
    size_t unusable;   /* geometries of another kind */
    size_t zero_lines; /* lines whose heights are all zero */
} line_file;

static int rank_for_breaklines(OGRwkbGeometryType type)
{
    if (OGR_GT_IsCurve(type) || OGR_GT_IsSubClassOf(type, wkbMultiCurve))
        return 3;
    if (type == wkbUnknown || type == wkbGeometryCollection)
        return 2;
    return OGR_GT_IsSurface(type) || OGR_GT_IsSubClassOf(type, wkbMultiSurface);
}

static int rank_for_clip(OGRwkbGeometryType type)
{
    const int rank = rank_for_breaklines(type);
    return rank == 0 ? 0 : 4 - rank;
}

static bool is_closed(OGRGeometryH curve)
{
    const int last = OGR_G_GetPointCount(curve) - 1;
    return last >= 0 && OGR_G_GetX(curve, 0) == OGR_G_GetX(curve, last) &&
           OGR_G_GetY(curve, 0) == OGR_G_GetY(curve, last);
}

static void judge_zero_heights(line_file *file, tin_point *points, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (points[i].z != 0)
            return;
    file->zero_lines++;
    if (tin_vector_pads_heights(&file->vector))
        for (size_t i = 0; i < count; i++)
            points[i].z = NAN;
}

static tin_status add_line(line_file *file, OGRGeometryH curve, bool is_ring, bool is_hole)
{
    tin_context *context = file->vector.context;
    tin_point_array *points = &file->set->points;
    const int given = OGR_G_GetPointCount(curve);
    const int count = given + (is_ring && !is_closed(curve));
    const bool has_heights = file->role == TIN_LINES_BREAKLINES && OGR_G_Is3D(curve);
    const tin_line line = {points->count, (size_t)count, is_hole};
    TIN_TRY(TIN_ARRAY_RESERVE(context, points, line.first + line.count));
    for (int i = 0; i < count; i++) {
        tin_point point;
        OGR_G_GetPoint(curve, i < given ? i : 0, &point.x, &point.y, &point.z);
        if (!tin_is_place(point))
            return tin_fail(context, TIN_ERROR_INPUT,
                            "%s: a vertex lies at (%g, %g), which is no place; remove it",
                            file->vector.path, point.x, point.y);
        if (!has_heights || tin_is_fill_value(point.z))
            point.z = NAN;
        points->items[points->count++] = point;
    }
    judge_zero_heights(file, points->items + line.first, line.count);
    return TIN_ARRAY_PUSH(context, &file->set->lines, line);
}

static bool encloses_area(OGRGeometryH ring)
{
    return OGR_G_GetPointCount(ring) >= 3 + is_closed(ring);
}

static tin_status add_polygon(line_file *file, OGRGeometryH polygon)
{
    for (int i = 0; i < OGR_G_GetGeometryCount(polygon); i++) {
        OGRGeometryH ring = OGR_G_GetGeometryRef(polygon, i);
        if (encloses_area(ring)) {
            TIN_TRY(add_line(file, ring, true, i > 0));
        } else if (i == 0) {
            file->unusable++;
            break;
        }
    }
    return TIN_OK;
}

// NOLINTNEXTLINE(misc-no-recursion): OGR refuses collections nested more than 32 deep
static tin_status add_geometry(line_file *file, OGRGeometryH geometry)
{
    const OGRwkbGeometryType type = OGR_GT_Flatten(OGR_G_GetGeometryType(geometry));
    if (type == wkbPolygon || type == wkbTriangle)
        return add_polygon(file, geometry);
    if (type == wkbLineString &&
        (file->role == TIN_LINES_CLIP ? is_closed(geometry) && encloses_area(geometry)
                                      : OGR_G_GetPointCount(geometry) >= 2))
        return add_line(file, geometry, false, false);
    if (type == wkbLineString || type == wkbPoint) {
        file->unusable += !OGR_G_IsEmpty(geometry);
        return TIN_OK;
    }
    for (int i = 0; i < OGR_G_GetGeometryCount(geometry); i++)
        TIN_TRY(add_geometry(file, OGR_G_GetGeometryRef(geometry, i)));
    return TIN_OK;
}

static tin_status add_feature(void *data, OGRFeatureH feature)
{
    OGRGeometryH geometry = OGR_F_GetGeometryRef(feature);
    if (!geometry)
        return TIN_OK;
    if (!OGR_G_HasCurveGeometry(geometry, false))
        return add_geometry(data, geometry);
    OGRGeometryH straight = OGR_G_GetLinearGeometry(geometry, ARC_STEP, NULL);
    const tin_status status = straight ? add_geometry(data, straight) : TIN_OK;
    OGR_G_DestroyGeometry(straight);
    return status;
}

static void warn_of_oddities(const line_file *file, const char *contents)
{
    const tin_vector *vector = &file->vector;
    if (file->unusable > 0)
        tin_warn(vector->context, "%s: skipped %zu shape%s that are not %s", vector->path,
                 file->unusable, file->unusable == 1 ? "" : "s", contents);
    if (file->zero_lines > 0 && tin_vector_pads_heights(vector))
        tin_warn(vector->context,
                 "%s: %zu of its lines lie at height 0, which in this format means none, and are "
                 "draped; to keep the zeros, convert it to a GeoPackage",
                 vector->path, file->zero_lines);
    else if (file->zero_lines == file->set->lines.count)
        tin_warn(vector->context,
                 "%s: all of its heights are 0, and are kept; to drape the lines, drop the heights "
                 "with ogr2ogr -dim XY",
                 vector->path);
}

static tin_status read_lines(line_file *file)
{
    tin_vector *vector = &file->vector;
    const bool is_clip = file->role == TIN_LINES_CLIP;
    const char *contents = is_clip ? "polygons or closed lines" : "lines or polygons";
    TIN_TRY(
        tin_location_find(vector->context, vector->path, NULL, GDAL_OF_VECTOR, &file->location));
    tin_gdal_clear(&file->gdal);
    vector->dataset = tin_open_dataset(file->location.source, GDAL_OF_VECTOR, "");
    if (!vector->dataset)
        return tin_fail(vector->context, TIN_ERROR_INPUT,
                        "%s: it is not a layer that GDAL reads (%s); give %s, as in a shapefile, "
                        "GeoPackage, GeoJSON or DXF",
                        vector->path, tin_gdal_reason(&file->gdal, "unknown format"), contents);
    TIN_TRY(tin_vector_choose_layer(vector, file->location.layer,
                                    is_clip ? rank_for_clip : rank_for_breaklines, contents));
    TIN_TRY(tin_vector_each_feature(vector, add_feature, file));
    if (file->set->lines.count == 0)
        return tin_fail(vector->context, TIN_ERROR_INPUT,
                        "%s: it holds no %s; give a file that does", vector->path, contents);
    warn_of_oddities(file, contents);
    const tin_point_array *points = &file->set->points;
    const tin_georef_source declared = {
        .path = vector->path,
        .crs = tin_vector_crs(vector, tin_box_of(points->items, points->count))};
    return tin_georef_resolve(vector->context, &declared, &file->georef);
}

tin_status tin_read_lines(tin_context *context, const char *path, tin_lines_role role,
                          const tin_georef *georef, const tin_frame *frame, tin_line_set *lines)
{
    line_file file = {.role = role, .set = lines};
    file.vector = (tin_vector){.context = context, .path = path, .gdal = &file.gdal};
    tin_gdal_begin(&file.gdal);
    const tin_second_input second = {TIN_SECOND_LINES, path};
    tin_second_input_begin(context, &second);
    tin_status status = tin_second_input_end(context, read_lines(&file));
    if (status == TIN_OK)
        status = tin_move_onto(context, path, &file.georef, georef, frame, &lines->points);
    if (file.vector.dataset)
        GDALClose(file.vector.dataset);
    tin_gdal_end(&file.gdal);
    tin_location_free(&file.location);
    tin_georef_free(&file.georef);
    return status;
}
