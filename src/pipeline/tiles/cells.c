#include "pipeline/tiles/cells.h"

void tin_cell_source_open(tin_reader *reader, const tin_tiling *tiling, tin_cell_source *source)
{
    *source = (tin_cell_source){.reader = reader, .tiling = tiling};
    pthread_mutex_init(&source->lock, NULL);
}

void tin_cell_source_rewind(tin_cell_source *source)
{
    tin_grid_free(&source->band);
    source->first = source->end = 0;
}

void tin_cell_source_close(tin_cell_source *source)
{
    tin_cell_source_rewind(source);
    pthread_mutex_destroy(&source->lock);
}

static tin_status read_band(tin_context *context, tin_cell_source *source, size_t first, size_t end)
{
    tin_cell_source_rewind(source);
    tin_window window = tin_tile_window(source->tiling, first);
    const tin_window last = tin_tile_window(source->tiling, end - 1);
    window.width = last.column + last.width - window.column;
    TIN_TRY(tin_reader_read_window(context, source->reader, window, &source->band));
    source->first = first;
    source->end = end;
    return TIN_OK;
}

/* The result is just what reading the window gives: floats, unless its own cells need doubles. */
static tin_status copy_window(tin_context *context, const tin_grid *band, tin_window window,
                              tin_grid *grid)
{
    TIN_TRY(tin_grid_create(context, window.width, window.height, &band->frame, grid));
    grid->first_column = window.column;
    grid->first_row = window.row;
    for (int32_t row = 0; row < window.height; row++) {
        const size_t from = tin_grid_index(band, window.column - band->first_column, row);
        const size_t to = tin_grid_index(grid, 0, row);
        if (band->floats)
            memcpy(grid->floats + to, band->floats + from, (size_t)window.width * sizeof(float));
        else
            TIN_TRY(tin_grid_store(context, grid, to, band->doubles + from, (size_t)window.width));
    }
    return TIN_OK;
}

static tin_status read_tile(tin_context *context, tin_cell_source *source, size_t tile,
                            tin_grid *grid)
{
    const tin_tiling *tiling = source->tiling;
    const size_t left_in_row = (size_t)tiling->columns - tile % (size_t)tiling->columns;
    const size_t ahead =
        left_in_row < (size_t)tiling->tiles_a_read ? left_in_row : (size_t)tiling->tiles_a_read;
    if (tile >= source->end && ahead > 1)
        TIN_TRY(read_band(context, source, tile, tile + ahead));
    const tin_window window = tin_tile_window(tiling, tile);
    return tile >= source->first && tile < source->end
               ? copy_window(context, &source->band, window, grid)
               : tin_reader_read_window(context, source->reader, window, grid);
}

tin_status tin_cell_source_read(tin_context *context, tin_cell_source *source, size_t tile,
                                tin_grid *grid)
{
    pthread_mutex_lock(&source->lock);
    const tin_status status = read_tile(context, source, tile, grid);
    pthread_mutex_unlock(&source->lock);
    return status;
}
