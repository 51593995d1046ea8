/* Tiles' cells, from one reader that all threads share. A file in strips decodes whole rows however
 * few cells are asked for, so several tiles are read at once where memory allows. */
#ifndef TIN_PIPELINE_TILES_CELLS_H
#define TIN_PIPELINE_TILES_CELLS_H

#include "pipeline/tiles/tiling.h"

typedef struct {
    tin_reader *reader;
    const tin_tiling *tiling;
    pthread_mutex_t lock;
    tin_grid band; /* the tiles from `first` up to `end` */
    size_t first, end;
} tin_cell_source;

/* Borrows both. */
void tin_cell_source_open(tin_reader *reader, const tin_tiling *tiling, tin_cell_source *source);
void tin_cell_source_close(tin_cell_source *source);

/* `grid` must be empty, and needs freeing even after a failure. */
tin_status tin_cell_source_read(tin_context *context, tin_cell_source *source, size_t tile,
                                tin_grid *grid);

/* Frees what was read ahead. Not while others read. */
void tin_cell_source_rewind(tin_cell_source *source);

#endif
