/* From a survey to finished tiles. */
#ifndef TIN_PIPELINE_TILES_GOALS_H
#define TIN_PIPELINE_TILES_GOALS_H

#include "pipeline/tiles/pass.h"
#include "pipeline/tiles/recipe.h"

/* All zeros is an empty one. */
typedef struct {
    tin_recipe recipes[TIN_GOALS];
    /* The pass whose tiles are the TIN, and what they add up to. Of the figures, only `tiles` is
     * sure to be filled if the plan writes no output. */
    tin_pass pass;
    tin_build_figures figures;
} tin_meshing;

/* `meshing` must be empty, and needs freeing even after a failure. */
tin_status tin_mesh_tiles(tin_tiled *run, tin_meshing *meshing);
void tin_meshing_free(tin_meshing *meshing);

#endif
