/* Seeded height grids, and an error oracle that shares no code with the scanner. */
#ifndef TIN_TESTS_TERRAINS_H
#define TIN_TESTS_TERRAINS_H

#include "base/random.h"
#include "mesh/surface.h"
#include "terrain/grid.h"

typedef struct {
    int32_t width, height;
    double noise;      /* added to rolling hills about 20 high */
    double step;       /* heights are rounded to this, making ties; 0 for single precision */
    double void_share; /* of cells, scattered */
    double row_metres; /* columns are 1 m apart; 0 means 1 */
    double row_skew;
} terrain_recipe;

tin_grid make_terrain(tin_context *context, tin_random *random, terrain_recipe recipe);

/* One value a cell, found by testing it against each triangle; NaN where it is uncovered or nodata.
 * Release it with tin_free. */
double *errors_by_brute_force(tin_context *context, const tin_surface *surface,
                              const tin_grid *grid);

#endif
