#include "pipeline/terrain.h"

#include "delaunay/delaunay.h"
#include "io/crs.h"
#include "pipeline/options.h"

tin_status tin_blame(tin_context *context, const char *path, tin_status status)
{
    if (status == TIN_OK || status == TIN_CANCELLED)
        return status;
    /* A comparison's other rows may be failing too. */
    char error[TIN_MESSAGE_SIZE];
    pthread_mutex_lock(&context->message_lock);
    memcpy(error, context->error, sizeof error);
    pthread_mutex_unlock(&context->message_lock);
    const size_t length = strlen(path);
    if (strncmp(error, path, length) != 0 || error[length] != ':')
        tin_set_error(context, "%s: %s", path, error);
    return status;
}

static tin_status append_copy(tin_context *context, tin_text_array *texts, const char *text)
{
    TIN_TRY(TIN_ARRAY_RESERVE(context, texts, texts->count + 1));
    char *copy = tin_copy_string(context, text);
    if (!copy)
        return TIN_ERROR_MEMORY;
    texts->items[texts->count++] = copy;
    return TIN_OK;
}

static void free_texts(tin_text_array *texts)
{
    for (size_t i = 0; i < texts->count; i++)
        tin_free(texts->items[i]);
    tin_free(texts->items);
}

static tin_status copy_description(tin_context *context, const tin_reader *reader,
                                   tin_terrain *terrain)
{
    const tin_source_info *source = tin_reader_info(reader);
    terrain->source = *source;
    terrain->source.georef = (tin_georef){0};
    terrain->source.path = tin_copy_string(context, source->path);
    if (!terrain->source.path)
        return TIN_ERROR_MEMORY;
    for (const char *const *file = tin_reader_files(reader); *file; file++)
        TIN_TRY(append_copy(context, &terrain->files, *file));
    for (int i = 0; i < context->warning_count; i++)
        TIN_TRY(append_copy(context, &terrain->warnings, context->warnings[i]));
    return tin_georef_copy(context, &source->georef, &terrain->source.georef);
}

static tin_height_summary summarize_grid(const tin_grid *grid)
{
    tin_height_summary summary = {0, INFINITY, -INFINITY};
    for (size_t cell = 0; cell < tin_grid_cell_count(grid); cell++) {
        const double height = tin_grid_height_at(grid, cell);
        summary.valid += !isnan(height);
        summary.lowest = height < summary.lowest ? height : summary.lowest;
        summary.highest = height > summary.highest ? height : summary.highest;
    }
    return summary;
}

static tin_status fill(tin_context *context, tin_reader *reader, tin_terrain *terrain)
{
    if (tin_reader_info(reader)->is_raster) {
        TIN_TRY(tin_reader_read_grid(context, reader, &terrain->grid));
        terrain->heights = summarize_grid(&terrain->grid);
    } else {
        TIN_TRY(tin_reader_summarize(context, reader, &terrain->heights));
        terrain->points = tin_reader_take_points(reader);
        TIN_TRY(tin_points_prepare(context, &terrain->points, &terrain->merged_points));
        terrain->heights.valid = terrain->points.count;
    }
    return copy_description(context, reader, terrain);
}

tin_status tin_terrain_load(tin_context *context, tin_reader *reader, double started,
                            tin_terrain **terrain)
{
    *terrain = NULL;
    tin_terrain *loaded = tin_alloc_zeroed(context, 1, sizeof *loaded);
    if (!loaded)
        return TIN_ERROR_MEMORY;
    atomic_init(&loaded->references, 1);
    const tin_status status = fill(context, reader, loaded);
    loaded->read_seconds = tin_seconds() - started;
    if (status == TIN_OK)
        *terrain = loaded;
    else
        tin_terrain_free(loaded);
    return tin_blame(context, tin_reader_info(reader)->path, status);
}

/* The count of owners is all that ever changes. */
tin_terrain *tin_terrain_share(const tin_terrain *terrain)
{
    tin_terrain *shared = (tin_terrain *)terrain;
    atomic_fetch_add(&shared->references, 1);
    return shared;
}

void tin_terrain_free(tin_terrain *terrain)
{
    if (!terrain || atomic_fetch_sub(&terrain->references, 1) > 1)
        return;
    free_texts(&terrain->files);
    free_texts(&terrain->warnings);
    tin_free((char *)terrain->source.path);
    tin_georef_free(&terrain->source.georef);
    tin_grid_free(&terrain->grid);
    tin_free(terrain->points.items);
    tin_free(terrain);
}

/* One of the three is set. */
typedef struct {
    const char *path;
    const double *heights;
    const double *xyz;
    size_t columns, rows; /* of points, `rows` alone */
    const double *transform;
} origin;

static tin_status open_origin(tin_context *context, const origin *from,
                              const tin_input_options *given, tin_reader **reader)
{
    tin_read_options options;
    TIN_TRY(tin_import_input_options(context, given, &options));
    TIN_TRY(tin_check_cancel(context));
    if (from->path)
        return tin_reader_open(context, from->path, &options, reader);
    if (from->heights)
        return tin_reader_open_heights(context, from->heights, from->columns, from->rows,
                                       from->transform, &options, reader);
    if (from->xyz)
        return tin_reader_open_points(context, from->xyz, from->rows, &options, reader);
    return tin_fail(context, TIN_ERROR_USAGE, "the terrain's path or array is NULL");
}

static tin_status create(tin_context *context, const origin *from, const tin_input_options *options,
                         tin_terrain **terrain)
{
    tin_context_begin(context);
    if (!terrain)
        return tin_fail(context, TIN_ERROR_USAGE, "the place for the terrain is NULL");
    *terrain = NULL;
    const double started = tin_seconds();
    tin_reader *reader = NULL;
    tin_status status = open_origin(context, from, options, &reader);
    if (status == TIN_OK)
        status = tin_terrain_load(context, reader, started, terrain);
    tin_reader_close(reader);
    return tin_context_end(context, status);
}

tin_status tin_terrain_read(tin_context *context, const char *path,
                            const tin_input_options *options, tin_terrain **terrain)
{
    return create(context, &(origin){.path = path}, options, terrain);
}

tin_status tin_terrain_from_heights(tin_context *context, const double *heights, size_t columns,
                                    size_t rows, const double transform[6],
                                    const tin_input_options *options, tin_terrain **terrain)
{
    const origin from = {
        .heights = heights, .columns = columns, .rows = rows, .transform = transform};
    return create(context, &from, options, terrain);
}

tin_status tin_terrain_from_points(tin_context *context, const double *xyz, size_t count,
                                   const tin_input_options *options, tin_terrain **terrain)
{
    return create(context, &(origin){.xyz = xyz, .rows = count}, options, terrain);
}
