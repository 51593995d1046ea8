/* The surface that a tile's selection starts from: its outline and lines, made to fit its seams. */
#ifndef TIN_PIPELINE_TILES_STITCH_H
#define TIN_PIPELINE_TILES_STITCH_H

#include "pipeline/tiles/seams.h"

/* Fills the tile's surface, which may stay empty, and seals the edges that it shares. Without a
 * rule, they get no vertices for the terrain's sake and stay open: good for an estimate only.
 * `seams` must be all zeros, and needs freeing even after a failure. */
tin_status tin_tile_stitch(tin_tile *tile, const tin_profile_rule *rule, tin_seams *seams);

/* Gives the shared edges the link TIN_LINK_SEAM. Returns a digest of them that adds up to zero over
 * all tiles if each has its twin. */
uint64_t tin_tile_tag_seams(tin_tile *tile, const tin_seams *seams);

/* Makes cells nodata, so that no measure counts them. */
tin_status tin_blank_cells(tin_context *context, const tin_index_array *cells, tin_grid *grid);

#endif
