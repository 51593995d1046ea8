#include "pipeline/tiles/tiling.h"

#include "io/machine.h"

enum { USUAL_TILE = 1024, SMALLEST_CHOSEN_TILE = 128, MOST_TILES_A_READ = 32 };

/* Each tile has some hundreds of bytes in memory throughout, and a few files. */
static const double MAX_TILES = 1 << 22;

/* Peak resident bytes, a little above what was measured. */
static const double MEBIBYTE = 1 << 20;
static const double PROCESS_BYTES = 72 << 20; /* the libraries, PROJ's database, the writer */
static const double BYTES_A_CELL = 16;        /* doubles, and a copy or GDAL's blocks */
static const double BYTES_A_VERTEX = 220;
static const double BYTES_A_TILE = 512;

/* An error target may need every cell; refine overshoots a budget before it prunes. */
static double most_vertices(const tin_plan *plan, double raster_cells, double cells)
{
    const double overshoot = plan->selection == TIN_SELECT_REFINE ? 3 : 1;
    return fmin(cells, overshoot * (double)tin_plan_budget(plan, (uint64_t)raster_cells));
}

static double bytes_for(const tin_plan *plan, const tin_source_info *source, double cells)
{
    return cells * BYTES_A_CELL +
           most_vertices(plan, (double)source->width * source->height, cells) * BYTES_A_VERTEX;
}

static int32_t tiles_across(int32_t cells, int32_t size)
{
    return cells < 2 ? 1 : (cells - 2) / size + 1;
}

static void cut(const tin_source_info *source, int32_t size, tin_tiling *tiling)
{
    *tiling = (tin_tiling){.width = source->width,
                           .height = source->height,
                           .size = size,
                           .columns = tiles_across(source->width, size),
                           .rows = tiles_across(source->height, size)};
    tiling->count = (size_t)tiling->columns * (size_t)tiling->rows;
}

static double cells_a_tile(const tin_tiling *tiling)
{
    return (ceil((tiling->width - 1.0) / tiling->columns) + 1) *
           (ceil((tiling->height - 1.0) / tiling->rows) + 1);
}

static double least_memory(const tin_plan *plan, const tin_source_info *source,
                           const tin_tiling *tiling)
{
    return PROCESS_BYTES + BYTES_A_TILE * (double)tiling->count +
           bytes_for(plan, source, cells_a_tile(tiling));
}

static void spend_spare_memory(tin_context *context, const tin_plan *plan,
                               const tin_source_info *source, double spare, tin_tiling *tiling)
{
    const double cells = cells_a_tile(tiling);
    const double tile_bytes = bytes_for(plan, source, cells);
    /* A tile or two apiece would leave threads idle, and one tile can keep them all busy. */
    const int threads = tin_thread_count(context);
    const double wanted = tiling->count < 2 * (size_t)threads ? 1 : threads;
    tiling->workers = (int)fmin(wanted, 1 + floor(spare / tile_bytes));
    spare -= (tiling->workers - 1) * tile_bytes;
    /* Other processes get the tiles next to ours. */
    const bool is_alone = !plan->given.crew && plan->given.shard_count == 0;
    const double fitting = floor(spare / (cells * BYTES_A_CELL));
    tiling->tiles_a_read = is_alone ? (int)fmax(1, fmin(fitting, MOST_TILES_A_READ)) : 1;
}

/* What tiles cannot do, or NULL. */
static const char *obstacle_to_tiles(const tin_plan *plan, const tin_source_info *source)
{
    if (plan->bridge_voids)
        return "--voids bridge needs the whole raster in memory (gdal_fillnodata can fill the "
               "voids instead)";
    /* There, a point between cells cannot lie exactly on a seam. */
    if ((plan->given.breaklines || plan->given.clip) && source->frame.row_skew != 0)
        return "lines on sheared cells need the whole raster in memory (gdalwarp can square them)";
    return NULL;
}

/* The estimate is a worst case, so the job is tried if at least the cells fit. */
static tin_status do_without_tiles(tin_context *context, const tin_plan *plan,
                                   const tin_source_info *source, double memory)
{
    const char *obstacle = obstacle_to_tiles(plan, source);
    const char *option = tin_plan_tiling_option(plan);
    if (option)
        return tin_fail(context, TIN_ERROR_USAGE, "%s: %s; build without %s", source->path,
                        obstacle, option);
    const double least = PROCESS_BYTES + BYTES_A_CELL * source->width * source->height;
    if (least > memory)
        return tin_fail(context, TIN_ERROR_LIMIT, "%s: %s; give --memory %.0fM or more",
                        source->path, obstacle, ceil(least / MEBIBYTE));
    tin_warn(context, "%s: %s, so the build may pass --memory", source->path, obstacle);
    return TIN_OK;
}

tin_status tin_choose_tiling(tin_context *context, const tin_plan *plan,
                             const tin_source_info *source, tin_tiling *tiling)
{
    *tiling = (tin_tiling){0};
    if (!source->is_raster)
        return TIN_OK;
    const tin_build_options *given = &plan->given;
    const double memory = given->memory > 0 ? (double)given->memory : tin_available_memory() / 2;
    const double cells = (double)source->width * source->height;
    if (!tin_plan_tiling_option(plan) && PROCESS_BYTES + bytes_for(plan, source, cells) <= memory &&
        most_vertices(plan, cells, cells) <= TIN_MAX_VERTICES)
        return TIN_OK;
    if (obstacle_to_tiles(plan, source))
        return do_without_tiles(context, plan, source, memory);

    cut(source, given->tile > 0 ? (int32_t)given->tile : USUAL_TILE, tiling);
    while (given->tile == 0 && tiling->size > SMALLEST_CHOSEN_TILE &&
           least_memory(plan, source, tiling) > memory)
        cut(source, tiling->size / 2, tiling);
    if ((double)tiling->count > MAX_TILES)
        return tin_fail(context, TIN_ERROR_LIMIT,
                        "%s: %d x %d cells make %zu tiles, past the limit of %.0f; check its "
                        "header, or give a larger --tile",
                        source->path, source->width, source->height, tiling->count, MAX_TILES);
    const double needed = least_memory(plan, source, tiling);
    if (needed > memory && given->memory > 0 && given->tile == 0)
        return tin_fail(context, TIN_ERROR_USAGE,
                        "%s: even small tiles need more than --memory allows; give --memory %.0fM "
                        "or more",
                        source->path, ceil(needed / MEBIBYTE));
    if (needed > memory && given->memory > 0)
        tin_warn(context, "--tile %d may need up to --memory %.0fM; a smaller tile needs less",
                 tiling->size, ceil(needed / MEBIBYTE));
    spend_spare_memory(context, plan, source, fmax(memory - needed, 0), tiling);
    return TIN_OK;
}

static int32_t seam_at(int32_t cells, int32_t tiles, size_t seam)
{
    return (int32_t)((int64_t)(cells - 1) * (int64_t)seam / tiles);
}

tin_window tin_tile_window(const tin_tiling *tiling, size_t tile)
{
    const size_t column = tile % (size_t)tiling->columns;
    const size_t row = tile / (size_t)tiling->columns;
    const int32_t west = seam_at(tiling->width, tiling->columns, column);
    const int32_t south = seam_at(tiling->height, tiling->rows, row);
    return (tin_window){west, south, seam_at(tiling->width, tiling->columns, column + 1) - west + 1,
                        seam_at(tiling->height, tiling->rows, row + 1) - south + 1};
}

size_t tin_tile_neighbour(const tin_tiling *tiling, size_t tile, int east, int north)
{
    const int64_t column = (int64_t)(tile % (size_t)tiling->columns) + east;
    const int64_t row = (int64_t)(tile / (size_t)tiling->columns) + north;
    if (column < 0 || row < 0 || column >= tiling->columns || row >= tiling->rows)
        return TIN_NO_TILE;
    return (size_t)(row * tiling->columns + column);
}
