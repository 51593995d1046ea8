/* The first pass: what the raster holds, and where each tile's outline meets its neighbours'. */
#ifndef TIN_PIPELINE_TILES_SURVEY_H
#define TIN_PIPELINE_TILES_SURVEY_H

#include "pipeline/tiles/rim.h"

/* Fills in the run's heights, area and budget, and passes on the warnings about the input. */
tin_status tin_survey_tiles(tin_tiled *run);

/* Notes how many vertices the outlines need, and refuses or raises a budget that is below that. */
tin_status tin_survey_settle_budget(tin_tiled *run, uint64_t outline);

/* Makes the tile's surface the triangulation of its own outline and lines, which may be empty. */
tin_status tin_tile_outline(tin_tile *tile);

/* Any tile's. `rim` must be empty, and needs freeing even after a failure. */
tin_status tin_surveyed_rim(const tin_tile *asking, size_t tile, tin_rim *rim);

#endif
