/* How a raster is cut. Neighbours share a row or column of cells, the seam. Tiles are numbered row
 * by row from the south-west. */
#ifndef TIN_PIPELINE_TILES_TILING_H
#define TIN_PIPELINE_TILES_TILING_H

#include "pipeline/plan.h"

#define TIN_NO_TILE SIZE_MAX

typedef struct {
    int32_t width, height; /* of the raster */
    int32_t size;          /* the most steps from seam to seam; tiles are evened out below it */
    int32_t columns, rows;
    size_t count;

    /* These two follow the memory and the threads, and never change the mesh. */
    int workers;      /* tiles in hand at once */
    int tiles_a_read; /* along a row */
} tin_tiling;

/* Leaves `count` zero if the terrain is to be held whole. */
tin_status tin_choose_tiling(tin_context *context, const tin_plan *plan,
                             const tin_source_info *source, tin_tiling *tiling);

tin_window tin_tile_window(const tin_tiling *tiling, size_t tile);

/* So many tiles east and north, or TIN_NO_TILE. */
size_t tin_tile_neighbour(const tin_tiling *tiling, size_t tile, int east, int north);

#endif
