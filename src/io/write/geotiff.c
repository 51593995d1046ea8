/* A TIN back on a grid: its heights, or its error against a raster. */
#include <float.h>

#include "io/write/format.h"
#include "io/write/gdal_output.h"
#include "measure/error.h"

enum { BLOCK_SIZE = 256, STRIP_CELLS = 1 << 22 };

/* Keeps a mistyped cell size from filling the disk. */
static const double MAX_CELLS = 2e10;
static const float NODATA = -FLT_MAX;

typedef struct {
    tin_stream *stream;
    const tin_grid_source *against; /* NULL for heights */
    bool is_new_lattice;
    tin_frame frame;
    int32_t width, height;
    tin_gdal_output file;

    tin_surface piece;                  /* owns its vertices, and borrows the mesh */
    int32_t column, row, columns, rows; /* the strip in hand; row 0 is the southern one */
    TIN_ARRAY(float) cells;             /* its northern row first */
    tin_grid zeros;
    const tin_grid *scanned;
} rasteriser;

/* Cell edges fall on multiples of the size, so that rasters of neighbouring TINs line up. */
static tin_status lay_out_cells(rasteriser *work, double size)
{
    const tin_stream *stream = work->stream;
    const double west = floor(stream->extent.low.x / size);
    const double south = floor(stream->extent.low.y / size);
    const double width = fmax(1, ceil(stream->extent.high.x / size) - west);
    const double height = fmax(1, ceil(stream->extent.high.y / size) - south);
    if (!(fmax(width, height) < TIN_FRAME_MAX_CELLS && width * height <= MAX_CELLS &&
          isfinite(west + south)))
        return tin_fail(stream->context, TIN_ERROR_LIMIT,
                        "%s: would have %.0f by %.0f cells; give a larger --cell-size",
                        stream->path, width, height);
    if (width <= 2 && height <= 2)
        return tin_fail(stream->context, TIN_ERROR_USAGE,
                        "%s: one cell would be as large as the TIN; --cell-size is in %s",
                        stream->path, stream->georef->is_geographic ? "degrees here" : "map units");
    const double to_map[6] = {(west + 0.5) * size, size, 0, (south + 0.5) * size, 0, size};
    work->frame = tin_frame_of_lattice(to_map, 1, 1, 1);
    work->width = (int32_t)width;
    work->height = (int32_t)height;
    return TIN_OK;
}

static tin_status describe(rasteriser *work)
{
    const double *m = work->frame.to_map;
    const double top = work->height - 0.5;
    double transform[6] = {m[0] - m[1] / 2 + top * m[2], m[1], 0 - m[2],
                           m[3] - m[4] / 2 + top * m[5], m[4], 0 - m[5]};
    GDALDatasetH dataset = work->file.dataset;
    GDALSetGeoTransform(dataset, transform);
    if (work->file.crs)
        GDALSetSpatialRef(dataset, work->file.crs);
    GDALRasterBandH band = GDALGetRasterBand(dataset, 1);
    GDALSetRasterNoDataValue(band, NODATA);
    GDALSetRasterUnitType(band, work->stream->georef->z_unit);
    GDALSetDescription(band, work->against ? "error" : "height");
    return tin_gdal_output_check(&work->file, true);
}

static void store_run(void *data, int32_t column, int32_t row, int32_t count, const double *values)
{
    rasteriser *work = data;
    column += work->scanned->first_column - work->column;
    row += work->scanned->first_row - work->row;
    if (row < 0 || row >= work->rows)
        return;
    float *cells = &work->cells.items[(size_t)(work->rows - 1 - row) * work->columns];
    for (int32_t i = column < 0 ? -column : 0; i < count && column + i < work->columns; i++)
        if (!isnan(values[i]))
            cells[column + i] = (float)values[i];
}

static tin_status transfer_strip(rasteriser *work, GDALRWFlag direction)
{
    const CPLErr error =
        GDALRasterIO(GDALGetRasterBand(work->file.dataset, 1), direction, work->column,
                     work->height - work->row - work->rows, work->columns, work->rows,
                     work->cells.items, work->columns, work->rows, GDT_Float32, 0, 0);
    return tin_gdal_output_check(&work->file, error == CE_None);
}

static tin_status fetch_strip(rasteriser *work)
{
    if (work->against)
        return work->against->fetch(work->against->data, work->column, work->row, work->columns,
                                    work->rows, &work->scanned);
    tin_grid_free(&work->zeros);
    TIN_TRY(tin_grid_create(work->stream->context, work->columns, work->rows, &work->frame,
                            &work->zeros));
    work->zeros.first_column = work->column;
    work->zeros.first_row = work->row;
    work->scanned = &work->zeros;
    return TIN_OK;
}

static tin_status write_strip(rasteriser *work)
{
    tin_context *context = work->stream->context;
    TIN_TRY(TIN_ARRAY_RESERVE(context, &work->cells, (size_t)work->columns * work->rows));
    /* Nodata, or what a neighbouring piece has put there. */
    TIN_TRY(transfer_strip(work, GF_Read));
    TIN_TRY(fetch_strip(work));
    TIN_TRY(tin_visit_errors(context, &work->piece, work->scanned, store_run, work));
    TIN_TRY(transfer_strip(work, GF_Write));
    const CPLErr error = GDALFlushRasterCache(GDALGetRasterBand(work->file.dataset, 1));
    return tin_gdal_output_check(&work->file, error == CE_None);
}

/* `cells` gets the piece's bounds in columns and rows. */
static tin_status place_piece(rasteriser *work, tin_extent *cells)
{
    const tin_stream *stream = work->stream;
    tin_point_array *vertices = &work->piece.vertices;
    TIN_TRY(TIN_ARRAY_RESERVE(stream->context, vertices, stream->map.count));
    vertices->count = stream->map.count;
    work->piece.mesh = *stream->mesh;
    work->piece.frame = work->frame;
    *cells = tin_extent_empty();
    for (size_t i = 0; i < vertices->count; i++) {
        vertices->items[i] = work->is_new_lattice
                                 ? tin_frame_map_to_plan(&work->frame, stream->map.items[i])
                                 : stream->surface->vertices.items[i];
        const tin_point cell = tin_frame_plan_to_source(&work->frame, vertices->items[i]);
        tin_extent_add(cells, &cell, 1);
    }
    return TIN_OK;
}

static int32_t clamp(double cells, int32_t size)
{
    return (int32_t)fmin(fmax(cells, 0), size);
}

static tin_status write_piece(rasteriser *work, size_t index)
{
    tin_stream *stream = work->stream;
    TIN_TRY(tin_stream_load(stream, index));
    tin_extent cells;
    TIN_TRY(place_piece(work, &cells));
    work->column = clamp(floor(cells.low.x), work->width);
    work->columns = clamp(ceil(cells.high.x) + 1, work->width) - work->column;
    const int32_t south = clamp(floor(cells.low.y), work->height);
    const int32_t north = clamp(ceil(cells.high.y) + 1, work->height);
    if (work->columns <= 0)
        return TIN_OK;
    /* Strips end where the file's blocks do, so that each is compressed once. */
    const int32_t step = BLOCK_SIZE * (1 + STRIP_CELLS / BLOCK_SIZE / work->columns);
    for (int32_t top = north; top > south; top = work->row) {
        const int32_t bottom = top - step + (work->height - top) % BLOCK_SIZE;
        work->row = bottom > south ? bottom : south;
        work->rows = top - work->row;
        const double part = (double)(north - top) / (north - south);
        TIN_TRY(tin_progress(stream->context, "write", (index + part) / stream->pieces->count));
        TIN_TRY(write_strip(work));
    }
    return TIN_OK;
}

static tin_status write_raster(tin_output *output, rasteriser *work)
{
    /* Pieces write their shared blocks again, and compressed ones would move each time. */
    const bool compress = work->stream->pieces->count == 1;
    const char *const options[] = {
        "TILED=YES",   "BIGTIFF=IF_SAFER", compress ? "COMPRESS=DEFLATE" : NULL,
        "PREDICTOR=3", "ZLEVEL=1",         NULL};
    const tin_gdal_layout layout = {"GTiff", work->width, work->height, options};
    TIN_TRY(tin_gdal_output_open(output, &layout, work->stream->georef, &work->file));
    TIN_TRY(describe(work));
    for (size_t index = 0; index < work->stream->pieces->count; index++)
        TIN_TRY(write_piece(work, index));
    return TIN_OK;
}

tin_status tin_write_geotiff(tin_output *output, tin_stream *stream,
                             const tin_write_options *options)
{
    rasteriser work = {.stream = stream, .frame = stream->frame};
    work.is_new_lattice = options->cell_size > 0;
    if (work.is_new_lattice) {
        TIN_TRY(lay_out_cells(&work, options->cell_size));
    } else {
        work.width = options->like->width;
        work.height = options->like->height;
        if (options->values && strcmp(options->values, "error") == 0)
            work.against = options->like;
    }
    const tin_status status = tin_gdal_output_close(&work.file, write_raster(output, &work));
    tin_free(work.piece.vertices.items);
    tin_free(work.cells.items);
    tin_grid_free(&work.zeros);
    return status;
}
