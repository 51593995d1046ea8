/* Of several targets, the first reached is the one that takes the fewest vertices over the whole
 * raster. No tile can tell which that is, so each target with a chance gets a pass of its own. */
#include "pipeline/tiles/goals.h"

#include "pipeline/tiles/assemble.h"
#include "pipeline/tiles/mesh.h"
#include "pipeline/tiles/share.h"
#include "pipeline/tiles/vip.h"

/* An estimate is taken to be no more than this many times too high. */
static const double DOUBT = 4;

/* Makes `meshing` stand for this attempt, if it is the best so far. */
static tin_status attempt(tin_tiled *run, int number, bool needs_totals, tin_meshing *meshing)
{
    const tin_pass pass = tin_mesh_pass(&meshing->recipes[number], number);
    tin_build_figures figures = {0};
    TIN_TRY(needs_totals ? tin_add_up_tiles(run, &pass, &figures) : tin_pass_run(run, &pass));
    figures.tiles = run->figures;
    if (number == 0 || figures.vertices < meshing->figures.vertices) {
        meshing->pass = pass;
        meshing->figures = figures;
    }
    return TIN_OK;
}

static tin_goal take_cheapest(double estimates[TIN_GOALS], double *estimate)
{
    tin_goal cheapest = 0;
    for (tin_goal goal = 1; goal < TIN_GOALS; goal++)
        cheapest = estimates[goal] < estimates[cheapest] ? goal : cheapest;
    *estimate = estimates[cheapest];
    estimates[cheapest] = INFINITY;
    return cheapest;
}

static tin_status pursue_goals(tin_tiled *run, tin_curve *rough, tin_meshing *meshing)
{
    TIN_TRY(tin_share_first_look(run, rough));
    double estimates[TIN_GOALS];
    int count = 0;
    for (tin_goal goal = 0; goal < TIN_GOALS; goal++) {
        const bool is_set = !isnan(tin_goal_target(run, goal));
        estimates[goal] = is_set ? tin_share_estimate(run, rough, goal) : INFINITY;
        count += is_set;
    }
    /* A crew must decide as one. A shard cannot count, and prepares for the likely outcomes. */
    const bool needs_totals =
        tin_plan_writes_output(run->plan) || (run->plan->given.crew && count > 1);
    double fewest = INFINITY;
    for (int number = 0; number < count; number++) {
        double estimate;
        const tin_goal goal = take_cheapest(estimates, &estimate);
        const bool is_exact = goal == TIN_GOAL_BUDGET;
        if (estimate / (is_exact ? 1 : DOUBT) >= fewest)
            continue;
        TIN_TRY(tin_share_out(run, rough, goal, &meshing->recipes[number]));
        TIN_TRY(attempt(run, number, needs_totals, meshing));
        fewest = needs_totals ? (double)meshing->figures.vertices
                              : fmin(fewest, estimate * (is_exact ? 1 : 2));
    }
    return TIN_OK;
}

tin_status tin_mesh_tiles(tin_tiled *run, tin_meshing *meshing)
{
    tin_recipe *recipe = &meshing->recipes[0];
    if (run->plan->selection == TIN_SELECT_ALL) {
        recipe->seams = (tin_profile_rule){.max_error = 0, .longest = 0, .vertex_cost = INFINITY};
    } else if (run->plan->selection == TIN_SELECT_VIP) {
        TIN_TRY(tin_vip_recipe(run, recipe));
    } else if (run->budget == UINT64_MAX && isnan(tin_goal_target(run, TIN_GOAL_RMSE))) {
        TIN_TRY(tin_share_out(run, NULL, TIN_GOAL_MAX_ERROR, recipe));
    } else {
        tin_curve *rough = tin_alloc(run->context, run->tiling.count, sizeof *rough);
        const tin_status status = rough ? pursue_goals(run, rough, meshing) : TIN_ERROR_MEMORY;
        tin_free(rough);
        return status;
    }
    return attempt(run, 0, tin_plan_writes_output(run->plan), meshing);
}

void tin_meshing_free(tin_meshing *meshing)
{
    for (int i = 0; i < TIN_GOALS; i++)
        tin_free(meshing->recipes[i].shares);
    *meshing = (tin_meshing){0};
}
