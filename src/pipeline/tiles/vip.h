/* VIP over tiles: one threshold for all the cells off the seams. Those are sampled as the outline
 * is, at the TIN's mean spacing. */
#ifndef TIN_PIPELINE_TILES_VIP_H
#define TIN_PIPELINE_TILES_VIP_H

#include "pipeline/tiles/pass.h"
#include "pipeline/tiles/recipe.h"

/* Fills the empty recipe, and settles the run's budget. */
tin_status tin_vip_recipe(tin_tiled *run, tin_recipe *recipe);

/* Appends the chosen cells to a stitched tile's vertices. */
tin_status tin_vip_select_in_tile(tin_tile *tile, const tin_recipe *recipe);

#endif
