#include "pipeline/plan.h"

#include <stdio.h>

#include "io/units.h"
#include "pipeline/options.h"

#define misuse(context, ...) tin_fail((context), TIN_ERROR_USAGE, __VA_ARGS__)

enum { DEFAULT_PERCENT = 3, DEFAULT_MAX_ASPECT = 15, DEFAULT_CHECKPOINTS = 900 };

static tin_status check_length(tin_context *context, const char *option, tin_length length)
{
    if (length.value < 0 || isinf(length.value))
        return misuse(context, "%s must be finite, and 0 or more", option);
    if (length.unit && !tin_unit_named(length.unit))
        return misuse(context, "%s: unknown unit '%s'; use m, cm, mm, ft, us-ft or in", option,
                      length.unit);
    return TIN_OK;
}

static tin_status check_ranges(tin_context *context, const tin_build_options *given)
{
    if (given->vertices != -1 && given->vertices < 3)
        return misuse(context, "--vertices must be at least 3, or a share such as 3%%");
    if (given->vertex_percent <= 0 || given->vertex_percent > 100)
        return misuse(context, "--vertices as a share must be above 0%% and at most 100%%");
    if (given->vertices != -1 && !isnan(given->vertex_percent))
        return misuse(context, "--vertices takes a count or a share, not both");
    if (given->max_aspect <= 0)
        return misuse(context, "--max-aspect must be above 0; the default is 15, and inf lifts it");
    if (given->checkpoints < -1)
        return misuse(context, "--checkpoints must be 0 or more");
    if (given->checkpoints != -1 && given->checkpoint_file)
        return misuse(context, "--checkpoints takes a count or a file, not both");
    if (given->checkpoint_columns && !given->checkpoint_file)
        return misuse(context, "--checkpoint-columns needs --checkpoints FILE");
    TIN_TRY(check_length(context, "--max-error", given->max_error));
    return check_length(context, "--rmse", given->rmse);
}

static tin_status check_tiling(tin_context *context, const tin_build_options *given)
{
    if (given->tile != 0 && (given->tile < TIN_MIN_TILE || given->tile > TIN_MAX_TILE))
        return misuse(context, "--tile must be from %d to %d cells; 1024 suits most jobs",
                      TIN_MIN_TILE, TIN_MAX_TILE);
    if (given->memory < 0)
        return misuse(context, "--memory must be above 0");
    if (given->shard < 0 || given->shard > given->shard_count)
        return misuse(context, "--shard I/N needs I from 1 to N");
    if (given->shard_count > 0 && !given->work)
        return misuse(context, "--shard needs --work DIR, the folder that all shards fill");
    if (given->shard_count > 0 && given->crew)
        return misuse(context, "--shard is for separate runs, and MPI shares out the tiles itself; "
                               "drop --shard");
    if (given->crew && !(given->crew->take_number && given->crew->meet))
        return misuse(context, "a tin_crew needs both of its callbacks");
    return TIN_OK;
}

const char *tin_plan_tiling_option(const tin_plan *plan)
{
    if (plan->given.tile > 0)
        return "--tile";
    if (plan->given.work)
        return "--work";
    return plan->given.crew ? "MPI" : NULL;
}

tin_status tin_plan_require_whole(tin_context *context, const tin_plan *plan)
{
    const char *option = plan->given.memory > 0 ? "--memory" : tin_plan_tiling_option(plan);
    return option ? misuse(context, "%s is for a build from file to file; drop it", option)
                  : TIN_OK;
}

/* The first option given that only refine uses, or NULL. */
static const char *refine_option(const tin_build_options *given)
{
    if (given->effort)
        return "--effort";
    if (!isnan(given->max_aspect))
        return "--max-aspect";
    return given->fit_heights ? "--fit-heights" : NULL;
}

static tin_status check_selection(tin_context *context, const tin_plan *plan)
{
    const tin_build_options *given = &plan->given;
    const char *name = tin_option_choice("select", plan->selection, NULL);
    const char *target = isnan(given->max_error.value) ? "--rmse" : "--max-error";
    const bool has_target = tin_plan_has_error_target(plan);
    if (plan->selection == TIN_SELECT_ALL && (has_target || tin_plan_states_budget(plan)))
        return misuse(context, "--select all keeps every point; drop %s, or use --select greedy",
                      has_target ? target : "--vertices");
    if (plan->selection == TIN_SELECT_VIP && has_target)
        return misuse(context,
                      "--select vip cannot aim at %s; give --vertices instead, or use --select "
                      "greedy",
                      target);
    if (plan->selection == TIN_SELECT_REFINE && tin_plan_has_criterion(plan))
        return misuse(context, "--criterion starts from Delaunay triangles, which would undo "
                               "--select refine; drop it, or use --select greedy or vip");
    if (plan->selection != TIN_SELECT_REFINE && refine_option(given))
        return misuse(context, "%s is for --select refine, not %s; drop one of them",
                      refine_option(given), name);
    if (plan->selection == TIN_SELECT_REFINE && given->boundary_buffer > 0)
        return misuse(context, "--boundary-buffer is for a --criterion, not for --select refine; "
                               "drop it, or use --select greedy or vip");
    return TIN_OK;
}

static tin_status choose_words(tin_context *context, tin_plan *plan)
{
    const tin_build_options *given = &plan->given;
    size_t index;
    TIN_TRY(tin_choose(context, "select", given->select, &index));
    plan->selection = (tin_selection)index;
    TIN_TRY(tin_choose(context, "delaunay", given->delaunay, &index));
    plan->insertion = (tin_insertion)index;
    TIN_TRY(tin_choose(context, "voids", given->voids, &index));
    plan->bridge_voids = plan->refine.bridges_voids = index > 0;
    TIN_TRY(tin_choose(context, "effort", given->effort, &index));
    plan->refine.high_effort = index > 0;
    return tin_optimize_choose(context, given->criterion, given->objective, given->solver,
                               given->order, given->boundary_buffer, &plan->optimize);
}

tin_status tin_plan_create(tin_context *context, const tin_build_options *options, tin_plan *plan)
{
    *plan = (tin_plan){0};
    const tin_build_options *given = &plan->given;
    TIN_TRY(tin_import_build_options(context, options, &plan->given));
    TIN_TRY(check_ranges(context, given));
    TIN_TRY(check_tiling(context, given));
    TIN_TRY(choose_words(context, plan));
    plan->refine.max_aspect = isnan(given->max_aspect) ? DEFAULT_MAX_ASPECT : given->max_aspect;
    plan->refine.fit_heights = given->fit_heights != 0;
    if (given->select)
        return check_selection(context, plan);
    if (tin_plan_has_criterion(plan) && refine_option(given))
        return misuse(context,
                      "%s is for --select refine, which takes no --criterion; drop one of them",
                      refine_option(given));
    return TIN_OK;
}

static tin_selection default_selection(const tin_plan *plan, bool is_raster)
{
    const bool has_target = tin_plan_has_error_target(plan);
    if (!is_raster)
        return has_target || tin_plan_states_budget(plan) ? TIN_SELECT_GREEDY : TIN_SELECT_ALL;
    if (!tin_plan_has_criterion(plan))
        return TIN_SELECT_REFINE;
    return has_target ? TIN_SELECT_GREEDY : TIN_SELECT_VIP;
}

static tin_status check_for_points(tin_context *context, const tin_plan *plan, const char *path)
{
    const tin_build_options *given = &plan->given;
    if (plan->selection == TIN_SELECT_VIP || plan->selection == TIN_SELECT_REFINE)
        return misuse(context,
                      "%s holds points, and --select %s needs a raster; drop it, or thin them with "
                      "--select greedy",
                      path, given->select);
    if (refine_option(given))
        return misuse(context, "%s holds points, and %s needs a raster; drop it", path,
                      refine_option(given));
    if (tin_plan_tiling_option(plan))
        return misuse(context, "%s holds points, and %s needs a raster; build without it", path,
                      tin_plan_tiling_option(plan));
    if (given->checkpoints > 0)
        return misuse(context,
                      "%s holds points, and random checkpoints need a raster; drop --checkpoints, "
                      "or give it a file of other points",
                      path);
    if (plan->selection == TIN_SELECT_ALL &&
        plan->optimize.criterion->kind == TIN_COST_PER_TRIANGLE)
        return misuse(context,
                      "%s: a TIN of all the points has no error for --criterion %s to lower; thin "
                      "them with --vertices or --max-error",
                      path, given->criterion);
    return TIN_OK;
}

static double in_height_unit(tin_length length, const tin_frame *frame)
{
    const double metres = length.unit ? tin_unit_named(length.unit)->metres : frame->height_metres;
    return length.value * (metres / frame->height_metres);
}

tin_status tin_plan_fit(tin_context *context, const tin_source_info *source, tin_plan *plan)
{
    const tin_build_options *given = &plan->given;
    if (!given->select)
        plan->selection = default_selection(plan, source->is_raster);
    plan->max_error = in_height_unit(given->max_error, &source->frame);
    plan->rmse = in_height_unit(given->rmse, &source->frame);
    (void)snprintf(plan->z_unit, sizeof plan->z_unit, "%s", source->georef.z_unit);
    plan->checkpoints = 0;
    if (!source->is_raster)
        return check_for_points(context, plan, source->path);
    if (!given->checkpoint_file)
        plan->checkpoints =
            given->checkpoints < 0 ? DEFAULT_CHECKPOINTS : (uint64_t)given->checkpoints;
    return check_selection(context, plan);
}

uint64_t tin_plan_budget(const tin_plan *plan, uint64_t valid)
{
    if (plan->given.vertices >= 0)
        return (uint64_t)plan->given.vertices;
    const bool is_stated = tin_plan_states_budget(plan);
    if (!is_stated && (plan->selection == TIN_SELECT_ALL || tin_plan_has_error_target(plan)))
        return UINT64_MAX;
    const double percent = is_stated ? plan->given.vertex_percent : DEFAULT_PERCENT;
    /* The nudge keeps 4.35% of 2,000 at 87, which rounding alone puts just below. */
    return (uint64_t)((double)valid * percent / 100 * (1 + 1e-14));
}
