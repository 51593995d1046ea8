#include "io/write/tin_layers.h"

#include "geom/normal.h"
#include "io/write/crs_text.h"

static const double DEGREES_PER_RADIAN = 180 / M_PI;

/* Every layer ends with these, as far as a reader would otherwise assume other units. */
#define UNIT_FIELDS {"z_unit", TIN_FIELD_TEXT, 8, 0}, {"xy_unit", TIN_FIELD_TEXT, 8, 0},

static const tin_field TRIANGLE_FIELDS[] = {
    {"id", TIN_FIELD_INTEGER, 9, 0},   {"slope", TIN_FIELD_REAL, 12, 8},
    {"aspect", TIN_FIELD_REAL, 13, 8}, {"z_mean", TIN_FIELD_REAL, 17, 8},
    {"area", TIN_FIELD_REAL, 22, 9},   UNIT_FIELDS};
static const tin_field VERTEX_FIELDS[] = {
    {"id", TIN_FIELD_INTEGER, 9, 0}, {"z", TIN_FIELD_REAL, 17, 8}, UNIT_FIELDS};
static const tin_field EDGE_FIELDS[] = {
    {"id", TIN_FIELD_INTEGER, 9, 0},    {"from_id", TIN_FIELD_INTEGER, 9, 0},
    {"to_id", TIN_FIELD_INTEGER, 9, 0}, {"length", TIN_FIELD_REAL, 18, 9},
    {"kind", TIN_FIELD_TEXT, 9, 0},     UNIT_FIELDS};

typedef struct {
    tin_stream *stream;
    tin_feature_consumer consumer;
    const char *z_unit, *xy_unit;
    tin_pair_map piece_borders; /* edges only */
    uint64_t edge_count;
} layer_work;

static layer_work begin_layer(const tin_layer *layer, tin_feature_consumer consumer)
{
    return (layer_work){.stream = layer->data,
                        .consumer = consumer,
                        .z_unit = layer->georef->z_unit,
                        .xy_unit = tin_xy_unit_to_record(layer->georef)};
}

static tin_point plan_corner(const tin_stream *stream, uint32_t triangle, uint32_t corner)
{
    return stream->surface->vertices.items[stream->mesh->origin[3 * triangle + corner]];
}

/* Downhill, clockwise from the output's north. A level triangle has none. */
static double aspect_of(const tin_stream *stream, const tin_point corners[3])
{
    const tin_point normal = tin_normal_of(corners, stream->metres);
    if (normal.x == 0 && normal.y == 0)
        return NAN;
    const double aspect = atan2(normal.x, normal.y) * DEGREES_PER_RADIAN;
    return aspect < -1e-8 ? aspect + 360 : fabs(aspect);
}

static tin_status give_triangle(void *data, const tin_stream_triangle *triangle)
{
    const layer_work *work = data;
    const tin_stream *stream = work->stream;
    const tin_frame *frame = &stream->frame;
    tin_point plan[3];
    for (uint32_t corner = 0; corner < 3; corner++)
        plan[corner] = plan_corner(stream, triangle->index, corner);
    const tin_point normal = tin_normal_of(
        plan, (tin_point){frame->plan_metres, frame->plan_metres, frame->height_metres});
    const double tilt = sqrt(normal.x * normal.x + normal.y * normal.y);
    const tin_attribute values[] = {
        {(double)triangle->number + 1},
        {atan2(tilt, fabs(normal.z)) * DEGREES_PER_RADIAN},
        {aspect_of(stream, triangle->corners)},
        {(plan[0].z + plan[1].z + plan[2].z) / 3},
        {fabs(normal.z) / 2},
        {.text = work->z_unit},
        {.text = work->xy_unit},
    };
    return work->consumer.take(work->consumer.data, &(tin_feature){triangle->corners, 3, values});
}

static tin_status produce_triangles(const tin_layer *layer, tin_feature_consumer consumer)
{
    layer_work work = begin_layer(layer, consumer);
    return tin_stream_triangles(work.stream, give_triangle, &work);
}

static tin_status give_vertex(void *data, uint64_t number, const tin_point *vertex)
{
    const layer_work *work = data;
    const tin_attribute values[] = {
        {(double)number + 1}, {vertex->z}, {.text = work->z_unit}, {.text = work->xy_unit}};
    return work->consumer.take(work->consumer.data, &(tin_feature){vertex, 1, values});
}

static tin_status produce_vertices(const tin_layer *layer, tin_feature_consumer consumer)
{
    layer_work work = begin_layer(layer, consumer);
    return tin_stream_vertices(work.stream, give_vertex, &work);
}

static tin_status note_borders(void *data, const tin_stream_triangle *triangle)
{
    layer_work *work = data;
    for (uint32_t side = 0; side < 3; side++) {
        const tin_pair ends = {triangle->vertices[side], triangle->vertices[(side + 1) % 3]};
        if (tin_mesh_is_border(work->stream->mesh, 3 * triangle->index + side))
            TIN_TRY(tin_pair_map_add(work->stream->context, &work->piece_borders, ends,
                                     &(uint64_t){0}));
    }
    return TIN_OK;
}

/* NULL for the half of an inner edge that is not written. */
static const char *edge_kind(const layer_work *work, uint32_t edge, uint64_t from, uint64_t to)
{
    const tin_mesh *mesh = work->stream->mesh;
    const bool at_border = tin_mesh_is_border(mesh, edge);
    const bool is_seam = at_border && tin_pair_map_find(&work->piece_borders,
                                                        (tin_pair){to, from}) != TIN_PAIR_MISSING;
    if (at_border && !is_seam)
        return "border";
    if (from > to)
        return NULL;
    return is_seam || tin_mesh_is_free(mesh, edge) ? "inner" : "breakline";
}

static tin_status give_edges(void *data, const tin_stream_triangle *triangle)
{
    layer_work *work = data;
    const tin_stream *stream = work->stream;
    for (uint32_t side = 0; side < 3; side++) {
        const uint32_t next = (side + 1) % 3;
        const uint64_t from = triangle->vertices[side];
        const uint64_t to = triangle->vertices[next];
        const char *kind = edge_kind(work, 3 * triangle->index + side, from, to);
        if (!kind)
            continue;
        const tin_point a = plan_corner(stream, triangle->index, side);
        const tin_point b = plan_corner(stream, triangle->index, next);
        const tin_point ends[] = {triangle->corners[side], triangle->corners[next]};
        const tin_attribute values[] = {
            {(double)++work->edge_count},
            {(double)from + 1},
            {(double)to + 1},
            {hypot(a.x - b.x, a.y - b.y) * stream->frame.plan_metres},
            {.text = kind},
            {.text = work->z_unit},
            {.text = work->xy_unit},
        };
        TIN_TRY(work->consumer.take(work->consumer.data, &(tin_feature){ends, 2, values}));
    }
    return TIN_OK;
}

static tin_status produce_edges(const tin_layer *layer, tin_feature_consumer consumer)
{
    layer_work work = begin_layer(layer, consumer);
    tin_status status = TIN_OK;
    if (work.stream->pieces->count > 1)
        status = tin_stream_triangles(work.stream, note_borders, &work);
    if (status == TIN_OK)
        status = tin_stream_triangles(work.stream, give_edges, &work);
    tin_pair_map_free(&work.piece_borders);
    return status;
}

#define FIELDS(list) .fields = (list), .field_count = TIN_COUNT_OF(list)

static const tin_layer LAYERS[TIN_LAYER_KINDS] = {
    {"triangles", TIN_SHAPE_POLYGON, true, FIELDS(TRIANGLE_FIELDS), .produce = produce_triangles},
    {"vertices", TIN_SHAPE_POINT, true, FIELDS(VERTEX_FIELDS), .produce = produce_vertices},
    {"edges", TIN_SHAPE_LINE, true, FIELDS(EDGE_FIELDS), .produce = produce_edges},
};

const char *tin_layer_kind_name(tin_layer_kind kind)
{
    return LAYERS[kind].name;
}

tin_layer tin_layer_of_stream(tin_stream *stream, tin_layer_kind kind, const char *name)
{
    const uint64_t counts[] = {stream->triangle_count, stream->vertex_count,
                               3 * stream->triangle_count / 2};
    const uint64_t points_each[] = {3, 1, 2};
    tin_layer layer = LAYERS[kind];
    layer.name = name;
    if (!tin_xy_unit_to_record(stream->georef))
        layer.field_count -= 1 + tin_z_unit_is_implied(stream->georef);
    layer.feature_count = counts[kind];
    layer.point_count = counts[kind] * points_each[kind];
    layer.georef = stream->georef;
    layer.z_unit = stream->georef->z_unit_assumed ? NULL : stream->georef->z_unit;
    layer.data = stream;
    return layer;
}
