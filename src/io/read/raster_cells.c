/* A raster's cells: read in file order, a few rows at a time, masked, scaled and turned. */
#include <float.h>

#include <cpl_vsi.h>

#include "io/read/reader.h"

/* A chunk fits the processor's cache. Strips keep a row of a wide raster's blocks small. */
enum { CHUNK_CELLS = 1 << 15, STRIP_COLUMNS = 8192 };

/* Every fill value lies outside this range, so most cells need no closer look. */
static const double LOWEST_ORDINARY = -9998;

typedef struct {
    tin_context *context;
    const tin_reader *reader;
    tin_gdal_scope gdal;
    tin_window file_window;
    bool shows_progress;
    double nodata, overridden_nodata; /* as the band's type stores them; NaN for none */

    tin_grid *grid; /* takes the cells, unless it is NULL: then the summary does */
    tin_height_summary summary;

    double *values;
    uint8_t *mask;
    int64_t cache_before, cache_allowance;
} cell_scan;

static double as_stored(const tin_raster *raster, double value)
{
    const bool is_float = GDALGetRasterDataType(raster->band) == GDT_Float32;
    return is_float && fabs(value) <= FLT_MAX ? (float)value : value;
}

/* Blocks that were used last stay: the next chunk may need them again. The cache's own limit
 * belongs to the whole process, and is not ours to change. */
static void trim_cache(const cell_scan *scan, int64_t allowance)
{
    while (GDALGetCacheUsed64() > scan->cache_before + allowance && GDALFlushCacheBlock())
        continue;
}

static tin_status read_chunk(cell_scan *scan, tin_window chunk)
{
    const tin_raster *raster = &scan->reader->raster;
    const int64_t used = GDALGetCacheUsed64();
    CPLErr result =
        GDALRasterIO(raster->band, GF_Read, chunk.column, chunk.row, chunk.width, chunk.height,
                     scan->values, chunk.width, chunk.height, GDT_Float64, 0, 0);
    if (result == CE_None && raster->mask)
        result = GDALRasterIO(raster->mask, GF_Read, chunk.column, chunk.row, chunk.width,
                              chunk.height, scan->mask, chunk.width, chunk.height, GDT_Byte, 0, 0);
    if (result != CE_None || scan->gdal.failed)
        return tin_fail(scan->context, TIN_ERROR_INPUT,
                        "%s: cannot read its cells, so it is truncated, damaged or lacks a part "
                        "(%s); get it again",
                        scan->reader->path, tin_gdal_reason(&scan->gdal, "read error"));
    /* The most that one chunk has loaded is what a chunk needs, whatever the driver. */
    const int64_t loaded = GDALGetCacheUsed64() - used;
    if (2 * loaded > scan->cache_allowance)
        scan->cache_allowance = 2 * loaded;
    trim_cache(scan, scan->cache_allowance);
    return TIN_OK;
}

/* What the warnings about a chunk's cells name; NaN for nothing. */
typedef struct {
    double fill, overridden;
} suspects;

static double judge_extreme(const cell_scan *scan, double value, suspects *found)
{
    if (!isfinite(value))
        return NAN;
    if (!tin_is_fill_value(value))
        return value;
    const bool is_huge = fabs(value) >= TIN_MAX_COORDINATE;
    if (scan->reader->nodata_mode == TIN_READ_NODATA_NONE && !is_huge)
        return value;
    /* Headers round the largest float in many ways. */
    if (!(is_huge && fabs(scan->nodata / value - 1) < 1e-3))
        found->fill = value;
    return NAN;
}

static void warn_of(const cell_scan *scan, suspects found)
{
    if (!isnan(found.fill))
        tin_warn(scan->context,
                 "%s: cells of %.10g look like a fill value and are taken as nodata; confirm it "
                 "with --nodata %.10g%s",
                 scan->reader->path, found.fill, found.fill,
                 fabs(found.fill) < TIN_MAX_COORDINATE ? ", or keep them with --nodata none" : "");
    if (!isnan(found.overridden))
        tin_warn(scan->context,
                 "%s: --nodata replaces the file's own value, so cells of %.10g count as heights",
                 scan->reader->path, found.overridden);
}

static void decode(const cell_scan *scan, size_t count)
{
    const tin_reader *reader = scan->reader;
    double *values = scan->values;
    if (reader->raster.is_signed_byte)
        for (size_t i = 0; i < count; i++)
            values[i] -= values[i] > INT8_MAX ? 256 : 0;
    if (reader->raster.mask)
        for (size_t i = 0; i < count; i++)
            values[i] = scan->mask[i] ? values[i] : NAN;

    suspects found = {NAN, NAN};
    const double nodata = scan->nodata;
    const double overridden = scan->overridden_nodata;
    for (size_t i = 0; i < count; i++) {
        const double value = values[i];
        if (value == nodata)
            values[i] = NAN;
        else if (value < LOWEST_ORDINARY || value >= TIN_MAX_COORDINATE)
            values[i] = judge_extreme(scan, value, &found);
        else if (value == overridden)
            found.overridden = value;
    }
    warn_of(scan, found);

    const double scale = reader->info.scale;
    const double offset = reader->info.offset;
    if (scale != 1 || offset != 0) {
        for (size_t i = 0; i < count; i++) {
            const double height = values[i] * scale + offset;
            values[i] = fabs(height) < TIN_MAX_COORDINATE ? height : NAN;
        }
    }
}

static void summarize(tin_height_summary *summary, const double *heights, size_t count)
{
    tin_height_summary sum = *summary;
    for (size_t i = 0; i < count; i++) {
        sum.valid += !isnan(heights[i]);
        sum.lowest = heights[i] < sum.lowest ? heights[i] : sum.lowest;
        sum.highest = heights[i] > sum.highest ? heights[i] : sum.highest;
    }
    *summary = sum;
}

static void reverse(double *values, int32_t count)
{
    for (int32_t left = 0, right = count - 1; left < right; left++, right--) {
        const double kept = values[left];
        values[left] = values[right];
        values[right] = kept;
    }
}

/* Stores a piece of one of the file's rows, whose place counts from the file window's corner. */
static tin_status store_run(const cell_scan *scan, int32_t first, int32_t line, double *heights,
                            int32_t count)
{
    const tin_raster *raster = &scan->reader->raster;
    tin_grid *grid = scan->grid;
    if (raster->transposed ? raster->reverse_rows : raster->reverse_columns) {
        reverse(heights, count);
        first = scan->file_window.width - first - count;
    }
    if (raster->transposed ? raster->reverse_columns : raster->reverse_rows)
        line = scan->file_window.height - 1 - line;
    if (!raster->transposed)
        return tin_grid_store(scan->context, grid, tin_grid_index(grid, first, line), heights,
                              (size_t)count);
    for (int32_t i = 0; i < count; i++)
        TIN_TRY(tin_grid_store(scan->context, grid, tin_grid_index(grid, line, first + i),
                               &heights[i], 1));
    return TIN_OK;
}

static tin_status scan_chunk(cell_scan *scan, tin_window chunk)
{
    const size_t count = (size_t)chunk.width * (size_t)chunk.height;
    TIN_TRY(read_chunk(scan, chunk));
    decode(scan, count);
    if (!scan->grid) {
        summarize(&scan->summary, scan->values, count);
        return TIN_OK;
    }
    const tin_window *whole = &scan->file_window;
    for (int32_t row = 0; row < chunk.height; row++)
        TIN_TRY(store_run(scan, chunk.column - whole->column, chunk.row + row - whole->row,
                          scan->values + (size_t)row * (size_t)chunk.width, chunk.width));
    return TIN_OK;
}

static int32_t smaller(int32_t a, int32_t b)
{
    return a < b ? a : b;
}

static tin_status scan_chunks(cell_scan *scan)
{
    const tin_window whole = scan->file_window;
    int block_width;
    int block_height;
    GDALGetBlockSize(scan->reader->raster.band, &block_width, &block_height);
    const int32_t columns =
        smaller(whole.width, block_width < STRIP_COLUMNS ? STRIP_COLUMNS : whole.width);
    const int32_t rows = smaller(whole.height, 1 + CHUNK_CELLS / columns);
    scan->values = tin_alloc(scan->context, (size_t)columns * (size_t)rows, sizeof(double));
    scan->mask = tin_alloc(scan->context, (size_t)columns * (size_t)rows, 1);
    if (!scan->values || !scan->mask)
        return TIN_ERROR_MEMORY;

    double done = 0;
    for (int32_t column = 0; column < whole.width; column += columns) {
        for (int32_t row = 0; row < whole.height; row += rows) {
            const tin_window chunk = {whole.column + column, whole.row + row,
                                      smaller(columns, whole.width - column),
                                      smaller(rows, whole.height - row)};
            TIN_TRY(scan_chunk(scan, chunk));
            done += (double)chunk.width * chunk.height;
            TIN_TRY(scan->shows_progress
                        ? tin_progress(scan->context, "read", done / whole.width / whole.height)
                        : tin_check_cancel(scan->context));
        }
    }
    return TIN_OK;
}

static tin_window window_in_file(const tin_reader *reader, tin_window window)
{
    if (reader->raster.reverse_columns)
        window.column = reader->info.width - window.column - window.width;
    if (reader->raster.reverse_rows)
        window.row = reader->info.height - window.row - window.height;
    if (reader->raster.transposed)
        return (tin_window){window.row, window.column, window.height, window.width};
    return window;
}

static tin_status scan_window(cell_scan *scan, tin_window window)
{
    const tin_reader *reader = scan->reader;
    scan->file_window = window_in_file(reader, window);
    scan->nodata = reader->info.has_nodata ? as_stored(&reader->raster, reader->info.nodata) : NAN;
    scan->overridden_nodata = as_stored(&reader->raster, reader->raster.overridden_nodata);
    tin_gdal_begin(&scan->gdal);
    scan->cache_before = GDALGetCacheUsed64();
    const tin_status status = scan_chunks(scan);
    trim_cache(scan, 0);
    tin_gdal_end(&scan->gdal);
    tin_free(scan->values);
    tin_free(scan->mask);
    return status;
}

static tin_status fill_grid(cell_scan *scan, tin_window window)
{
    const tin_source_info *info = &scan->reader->info;
    if (!info->is_raster || window.column < 0 || window.row < 0 || window.width < 1 ||
        window.height < 1 || window.width > info->width - window.column ||
        window.height > info->height - window.row)
        return tin_fail(scan->context, TIN_ERROR_INTERNAL, "%s: the window is not inside a raster",
                        info->path);
    const double bytes = (double)window.width * window.height * sizeof(float);
    const double memory = bytes > 1e8 ? (double)CPLGetUsablePhysicalRAM() : 0;
    if (memory > 0 && bytes > memory)
        return tin_fail(scan->context, TIN_ERROR_LIMIT,
                        "%s: %d x %d cells are too large for this machine's %.1f GB of memory; "
                        "work on a part of it at a time",
                        info->path, window.width, window.height, memory / 1e9);
    TIN_TRY(tin_grid_create(scan->context, window.width, window.height, &info->frame, scan->grid));
    scan->grid->first_column = window.column;
    scan->grid->first_row = window.row;
    return scan_window(scan, window);
}

tin_status tin_reader_read_window(tin_context *context, tin_reader *reader, tin_window window,
                                  tin_grid *grid)
{
    cell_scan scan = {.context = context, .reader = reader, .grid = grid};
    return fill_grid(&scan, window);
}

tin_status tin_reader_read_grid(tin_context *context, tin_reader *reader, tin_grid *grid)
{
    cell_scan scan = {.context = context, .reader = reader, .grid = grid, .shows_progress = true};
    TIN_TRY(fill_grid(&scan, (tin_window){0, 0, reader->info.width, reader->info.height}));
    for (size_t i = 0; i < tin_grid_cell_count(grid); i++)
        if (!isnan(tin_grid_height_at(grid, i)))
            return TIN_OK;
    return tin_fail(context, TIN_ERROR_INPUT,
                    "%s: every cell is nodata; check the file, --band and --nodata", reader->path);
}

tin_status tin_reader_summarize(tin_context *context, tin_reader *reader,
                                tin_height_summary *summary)
{
    cell_scan scan = {.context = context,
                      .reader = reader,
                      .shows_progress = true,
                      .summary = {0, INFINITY, -INFINITY}};
    if (reader->info.is_raster)
        TIN_TRY(scan_window(&scan, (tin_window){0, 0, reader->info.width, reader->info.height}));
    for (size_t i = 0; i < reader->points.count; i++)
        summarize(&scan.summary, &reader->points.items[i].z, 1);
    *summary = scan.summary.valid > 0 ? scan.summary : (tin_height_summary){0, NAN, NAN};
    return TIN_OK;
}
