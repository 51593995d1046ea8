/* Shapefiles are written here because OGR makes four system calls for every record. The layout is
 * that of ESRI's Shapefile Technical Description, with a dBASE III table. */
#include "io/write/crs_text.h"
#include "io/write/format.h"
#include "io/write/number.h"

enum { HEADER_SIZE = 100, RECORD_HEADER_SIZE = 8, TABLE_BLOCK_SIZE = 32, FILE_CODE = 9994 };
enum { VERSION = 1000, WITH_HEIGHTS = 10 };

typedef struct {
    const tin_layer *layer;
    tin_sink shapes, index, table;
    uint32_t type, count, row_size;
    tin_extent extent;
} shapefile;

static char *put_big_endian(char *place, uint32_t value)
{
    return tin_put_u32(place, __builtin_bswap32(value));
}

static char *put_plan_extent(char *place, const tin_extent *extent)
{
    place = tin_put_double(tin_put_double(place, extent->low.x), extent->low.y);
    return tin_put_double(tin_put_double(place, extent->high.x), extent->high.y);
}

/* Of these records without their headers, given their points in all. */
static uint64_t content_size(const tin_layer *layer, uint64_t records, uint64_t points)
{
    if (layer->shape == TIN_SHAPE_POINT)
        return records * (layer->has_heights ? 28 : 20);
    points += layer->shape == TIN_SHAPE_POLYGON ? records : 0;
    return layer->has_heights ? 64 * records + 24 * points : 48 * records + 16 * points;
}

static tin_status check_size(const tin_output *output, uint64_t bytes)
{
    if (bytes <= INT32_MAX)
        return TIN_OK;
    return tin_fail(tin_output_context(output), TIN_ERROR_LIMIT,
                    "%s: a shapefile cannot pass 2 GB; write a GeoPackage (.gpkg) or FlatGeobuf "
                    "(.fgb)",
                    tin_output_path(output));
}

static void write_point(shapefile *file, const tin_point *point)
{
    char *place = tin_sink_claim(&file->shapes, content_size(file->layer, 1, 1));
    place = tin_put_double(tin_put_double(tin_put_u32(place, file->type), point->x), point->y);
    if (file->layer->has_heights)
        tin_put_double(place, point->z);
}

/* A shapefile's outer rings are closed and clockwise. */
static const tin_point *point_in_order(const tin_feature *feature, bool is_ring, size_t i)
{
    return &feature->points[is_ring && i > 0 ? feature->point_count - i : i];
}

static void write_path(shapefile *file, const tin_feature *feature, const tin_extent *extent)
{
    tin_sink *sink = &file->shapes;
    const bool is_ring = file->layer->shape == TIN_SHAPE_POLYGON;
    const uint32_t count = (uint32_t)feature->point_count + is_ring;
    char *place = put_plan_extent(tin_put_u32(tin_sink_claim(sink, 48), file->type), extent);
    tin_put_u32(tin_put_u32(tin_put_u32(place, 1), count), 0); /* one part, from point 0 */
    for (uint32_t i = 0; i < count; i++) {
        const tin_point *point = point_in_order(feature, is_ring, i);
        tin_put_double(tin_put_double(tin_sink_claim(sink, 16), point->x), point->y);
    }
    if (!file->layer->has_heights)
        return;
    tin_put_double(tin_put_double(tin_sink_claim(sink, 16), extent->low.z), extent->high.z);
    for (uint32_t i = 0; i < count; i++)
        tin_put_double(tin_sink_claim(sink, 8), point_in_order(feature, is_ring, i)->z);
}

static void write_row(shapefile *file, const tin_attribute *values)
{
    char *place = tin_sink_claim(&file->table, file->row_size);
    memset(place++, ' ', file->row_size); /* a blank is a live row, and a null value */
    for (size_t i = 0; i < file->layer->field_count; i++) {
        const tin_field *field = &file->layer->fields[i];
        if (field->type == TIN_FIELD_TEXT)
            memcpy(place, values[i].text, strnlen(values[i].text, field->width));
        else if (isfinite(values[i].number))
            tin_format_column(values[i].number, field->width, field->decimals, place);
        place += field->width;
    }
}

static tin_status write_feature(void *data, const tin_feature *feature)
{
    shapefile *file = data;
    const uint64_t start = tin_sink_position(&file->shapes);
    const uint64_t size = content_size(file->layer, 1, feature->point_count);
    TIN_TRY(check_size(file->shapes.output, start + RECORD_HEADER_SIZE + size));
    /* Positions and lengths count 16-bit words. */
    put_big_endian(put_big_endian(tin_sink_claim(&file->index, 8), start / 2), size / 2);
    put_big_endian(put_big_endian(tin_sink_claim(&file->shapes, 8), ++file->count), size / 2);

    tin_extent extent = tin_extent_empty();
    tin_extent_add(&extent, feature->points, feature->point_count);
    tin_extent_add(&file->extent, (const tin_point[]){extent.low, extent.high}, 2);
    if (file->layer->shape == TIN_SHAPE_POINT)
        write_point(file, feature->points);
    else
        write_path(file, feature, &extent);
    write_row(file, feature->values);
    TIN_TRY(tin_sink_status(&file->shapes));
    return tin_sink_status(&file->table);
}

static void patch_header(const shapefile *file, tin_sink *sink)
{
    const tin_extent extent = file->count > 0 ? file->extent : (tin_extent){0};
    char header[HEADER_SIZE] = {0};
    put_big_endian(header, FILE_CODE);
    char *place = put_big_endian(header + 24, tin_sink_position(sink) / 2);
    place = put_plan_extent(tin_put_u32(tin_put_u32(place, VERSION), file->type), &extent);
    if (file->layer->has_heights)
        tin_put_double(tin_put_double(place, extent.low.z), extent.high.z);
    tin_sink_patch(sink, 0, header, sizeof header);
}

static void write_table_header(shapefile *file)
{
    const tin_layer *layer = file->layer;
    /* dBASE III, dated 1 January 2000 so that the same TIN is the same bytes. */
    char header[TABLE_BLOCK_SIZE] = {3, 100, 1, 1};
    const uint32_t header_size = TABLE_BLOCK_SIZE * (layer->field_count + 1) + 1;
    tin_put_u32(header + 8, header_size | file->row_size << 16);
    tin_sink_bytes(&file->table, header, sizeof header);
    for (size_t i = 0; i < layer->field_count; i++) {
        const tin_field *field = &layer->fields[i];
        char descriptor[TABLE_BLOCK_SIZE] = {0};
        memcpy(descriptor, field->name, strnlen(field->name, 10));
        descriptor[11] = field->type == TIN_FIELD_TEXT ? 'C' : 'N';
        descriptor[16] = (char)field->width;
        descriptor[17] = (char)field->decimals;
        tin_sink_bytes(&file->table, descriptor, sizeof descriptor);
    }
    tin_sink_text(&file->table, "\r");
}

static tin_status write_records(tin_output *output, shapefile *file)
{
    TIN_TRY(tin_sink_open(output, NULL, &file->shapes));
    TIN_TRY(tin_sink_open(output, ".shx", &file->index));
    TIN_TRY(tin_sink_open(output, ".dbf", &file->table));
    memset(tin_sink_claim(&file->shapes, HEADER_SIZE), 0, HEADER_SIZE);
    memset(tin_sink_claim(&file->index, HEADER_SIZE), 0, HEADER_SIZE);
    write_table_header(file);
    TIN_TRY(file->layer->produce(file->layer, (tin_feature_consumer){write_feature, file}));

    patch_header(file, &file->shapes);
    patch_header(file, &file->index);
    char count[4];
    tin_put_u32(count, file->count);
    tin_sink_text(&file->table, "\x1a");
    tin_sink_patch(&file->table, 4, count, sizeof count);
    return TIN_OK;
}

static tin_status write_prj(tin_output *output, const tin_georef *georef)
{
    char *wkt;
    TIN_TRY(tin_crs_text(tin_output_context(output), georef, TIN_CRS_ESRI, &wkt));
    if (!wkt)
        return TIN_OK;
    tin_sink sink;
    const tin_status status = tin_sink_open(output, ".prj", &sink);
    if (status == TIN_OK)
        tin_sink_text(&sink, wkt);
    tin_free(wkt);
    return tin_sink_close(&sink, status);
}

static tin_status write_code_page(tin_output *output)
{
    tin_sink sink;
    TIN_TRY(tin_sink_open(output, ".cpg", &sink));
    tin_sink_text(&sink, "UTF-8");
    return tin_sink_close(&sink, TIN_OK);
}

tin_status tin_write_shapefile(tin_output *output, const tin_format *format,
                               const tin_layer *layers, size_t count)
{
    (void)format;
    (void)count;
    static const uint32_t types[] = {
        [TIN_SHAPE_POINT] = 1, [TIN_SHAPE_LINE] = 3, [TIN_SHAPE_POLYGON] = 5};
    const tin_layer *layer = layers;
    shapefile file = {.layer = layer, .row_size = 1, .extent = tin_extent_empty()};
    file.type = types[layer->shape] + (layer->has_heights ? WITH_HEIGHTS : 0);
    for (size_t i = 0; i < layer->field_count; i++)
        file.row_size += layer->fields[i].width;
    const uint64_t records = layer->feature_count;
    TIN_TRY(check_size(output, HEADER_SIZE + RECORD_HEADER_SIZE * records +
                                   content_size(layer, records, layer->point_count)));
    TIN_TRY(check_size(output, (records + TABLE_BLOCK_SIZE) * file.row_size));

    tin_status status = write_records(output, &file);
    status = tin_sink_close(&file.shapes, status);
    status = tin_sink_close(&file.index, status);
    TIN_TRY(tin_sink_close(&file.table, status));
    if (layer->has_users_text)
        TIN_TRY(write_code_page(output));
    return write_prj(output, layer->georef);
}
