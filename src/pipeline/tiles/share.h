/* The recipes for greedy and refine. */
#ifndef TIN_PIPELINE_TILES_SHARE_H
#define TIN_PIPELINE_TILES_SHARE_H

#include "pipeline/tiles/recipe.h"
#include "pipeline/tiles/trial.h"

/* The plan's target for a goal, or NaN. An RMSE of 0 is a largest error of 0. */
double tin_goal_target(const tin_tiled *run, tin_goal goal);

/* The first look, which a largest error on its own does without. It settles the run's budget. */
tin_status tin_share_first_look(tin_tiled *run, tin_curve *rough);

/* About how many vertices the goal takes. */
double tin_share_estimate(const tin_tiled *run, const tin_curve *rough, tin_goal goal);

/* `recipe` must be empty, and needs freeing even after a failure. */
tin_status tin_share_out(tin_tiled *run, const tin_curve *rough, tin_goal goal, tin_recipe *recipe);

#endif
