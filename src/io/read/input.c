/* A reader's life: opening from a path or from memory, and closing. */
#include "io/ground_scale.h"
#include "io/read/onto.h"
#include "io/read/points.h"
#include "io/read/second_input.h"

static tin_status begin_opening(tin_opening *opening, tin_context *context, const char *path,
                                const tin_read_options *options)
{
    static const tin_read_options DEFAULTS = {0};
    *opening = (tin_opening){.context = context, .options = options ? options : &DEFAULTS};
    tin_gdal_begin(&opening->gdal);
    tin_reader *reader = opening->reader = tin_alloc_zeroed(context, 1, sizeof *reader);
    if (!reader)
        return TIN_ERROR_MEMORY;
    reader->nodata_mode = opening->options->nodata_mode;
    opening->path = reader->info.path = reader->path = tin_copy_string(context, path);
    return reader->path ? TIN_OK : TIN_ERROR_MEMORY;
}

static tin_status put_points_in_frame(tin_opening *opening)
{
    tin_reader *reader = opening->reader;
    TIN_TRY(tin_points_finish(opening));
    return tin_frame_fit_points(opening->context, opening->path, &reader->info.georef,
                                reader->points.items, reader->points.count, &reader->info.frame);
}

static tin_status end_opening(tin_opening *opening, tin_status status, tin_reader **reader)
{
    if (status == TIN_OK && !opening->reader->info.is_raster)
        status = put_points_in_frame(opening);
    tin_gdal_end(&opening->gdal);
    if (status != TIN_OK)
        tin_reader_close(opening->reader);
    *reader = status == TIN_OK ? opening->reader : NULL;
    return status;
}

static tin_status open_path(tin_opening *opening)
{
    tin_reader *reader = opening->reader;
    TIN_TRY(tin_location_find(opening->context, opening->path, opening->options->layer,
                              GDAL_OF_RASTER | GDAL_OF_VECTOR, &reader->location));
    TIN_TRY(tin_opening_add_file(opening, reader->location.file));
    if (reader->location.member)
        TIN_SET_TEXT(reader->info.layer, "%s", reader->location.member);
    tin_gdal_clear(&opening->gdal);
    return tin_open_any_format(opening);
}

tin_status tin_reader_open(tin_context *context, const char *path, const tin_read_options *options,
                           tin_reader **reader)
{
    tin_opening opening;
    tin_status status = begin_opening(&opening, context, path, options);
    if (status == TIN_OK)
        status = open_path(&opening);
    return end_opening(&opening, status, reader);
}

tin_status tin_reader_open_heights(tin_context *context, const double *heights, size_t columns,
                                   size_t rows, const double geotransform[6],
                                   const tin_read_options *options, tin_reader **reader)
{
    tin_opening opening;
    tin_status status = begin_opening(&opening, context, "heights", options);
    if (status == TIN_OK)
        status = tin_raster_wrap(&opening, heights, columns, rows, geotransform);
    if (status == TIN_OK)
        status = tin_raster_describe(&opening);
    return end_opening(&opening, status, reader);
}

static tin_status copy_points(tin_opening *opening, const double *xyz, size_t count)
{
    tin_point_array *points = &opening->reader->points;
    TIN_SET_TEXT(opening->reader->info.format, "Memory");
    if (!xyz && count > 0)
        return tin_fail(opening->context, TIN_ERROR_USAGE, "points: the array is NULL");
    TIN_TRY(TIN_ARRAY_RESERVE(opening->context, points, count));
    for (; points->count < count; xyz += 3)
        points->items[points->count++] = (tin_point){xyz[0], xyz[1], xyz[2]};
    return tin_opening_set_georef(opening, (tin_georef_source){0});
}

tin_status tin_reader_open_points(tin_context *context, const double *xyz, size_t count,
                                  const tin_read_options *options, tin_reader **reader)
{
    tin_opening opening;
    tin_status status = begin_opening(&opening, context, "points", options);
    if (status == TIN_OK)
        status = copy_points(&opening, xyz, count);
    return end_opening(&opening, status, reader);
}

static tin_status read_points_alone(tin_opening *opening)
{
    opening->wants_points = true;
    TIN_TRY(open_path(opening));
    if (opening->reader->info.is_raster)
        return tin_fail(opening->context, TIN_ERROR_INPUT,
                        "%s: it is a raster; give a file of points", opening->path);
    return tin_points_finish(opening);
}

static tin_status read_points_onto(tin_opening *opening, const tin_georef *georef,
                                   const tin_frame *frame)
{
    tin_reader *reader = opening->reader;
    const tin_second_input second = {TIN_SECOND_CHECKPOINTS, opening->path};
    tin_second_input_begin(opening->context, &second);
    TIN_TRY(tin_second_input_end(opening->context, read_points_alone(opening)));
    return tin_move_onto(opening->context, opening->path, &reader->info.georef, georef, frame,
                         &reader->points);
}

tin_status tin_read_points_onto(tin_context *context, const char *path,
                                const tin_read_options *options, const tin_georef *georef,
                                const tin_frame *frame, tin_point_array *points)
{
    tin_opening opening;
    tin_status status = begin_opening(&opening, context, path, options);
    if (status == TIN_OK)
        status = read_points_onto(&opening, georef, frame);
    if (status == TIN_OK)
        *points = tin_reader_take_points(opening.reader);
    tin_gdal_end(&opening.gdal);
    tin_reader_close(opening.reader);
    return status;
}

void tin_reader_close(tin_reader *reader)
{
    if (!reader)
        return;
    if (reader->raster.dataset) {
        tin_gdal_scope scope;
        tin_gdal_begin(&scope);
        GDALClose(reader->raster.dataset);
        tin_gdal_end(&scope);
    }
    for (size_t i = 0; i < reader->files.count; i++)
        tin_free(reader->files.items[i]);
    tin_free(reader->files.items);
    tin_free(reader->points.items);
    tin_points_forget_names(reader);
    tin_mended_free(&reader->mended);
    tin_free(reader->lattice);
    tin_free(reader->path);
    tin_location_free(&reader->location);
    tin_georef_free(&reader->info.georef);
    tin_free(reader);
}

const tin_source_info *tin_reader_info(const tin_reader *reader)
{
    return &reader->info;
}

const char *const *tin_reader_files(const tin_reader *reader)
{
    static const char *const NONE[] = {NULL};
    return reader->files.count > 0 ? (const char *const *)reader->files.items : NONE;
}

tin_point_array tin_reader_take_points(tin_reader *reader)
{
    const tin_point_array points = reader->points;
    reader->points = (tin_point_array){0};
    return points;
}
