/* All that a tile must be told of the whole raster to be meshed on its own. */
#ifndef TIN_PIPELINE_TILES_RECIPE_H
#define TIN_PIPELINE_TILES_RECIPE_H

#include "pipeline/tiles/profile.h"
#include "pipeline/tiles/record.h"
#include "select/vip.h"

typedef enum { TIN_GOAL_MAX_ERROR, TIN_GOAL_RMSE, TIN_GOAL_BUDGET, TIN_GOALS } tin_goal;

/* All zeros is an empty one. Release it with tin_free(shares). */
typedef struct {
    tin_profile_rule seams;

    /* For greedy and refine. A share is the vertices that a tile may add, or the squared error that
     * it may leave off its seams. */
    tin_goal goal;
    double max_error;
    double *shares;

    /* For VIP. */
    double spacing; /* along the outline, in plan units */
    tin_vip_threshold threshold;
} tin_recipe;

/* Of all but the shares. */
static inline uint64_t tin_recipe_digest(const tin_recipe *recipe)
{
    const tin_vip_threshold *threshold = &recipe->threshold;
    const double lengths[] = {recipe->max_error, recipe->spacing};
    const uint64_t words[] = {recipe->goal, (uint64_t)threshold->digits, threshold->significance,
                              threshold->dither};
    return TIN_DIGEST(TIN_DIGEST(TIN_DIGEST(0, &recipe->seams), &lengths), &words);
}

#endif
