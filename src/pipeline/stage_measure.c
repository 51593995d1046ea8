#include "measure/checkpoints.h"
#include "pipeline/stages.h"
#include "report/wording.h"

static tin_status measure_random_cells(tin_context *context, const tin_plan *plan,
                                       const tin_grid *grid, const tin_surface *surface,
                                       tin_error_summary *summary)
{
    tin_point_array cells = {0};
    tin_status status =
        tin_draw_checkpoints(context, surface, grid, plan->checkpoints, plan->given.seed, &cells);
    if (status == TIN_OK)
        status = tin_measure_checkpoints(context, surface, cells.items, cells.count, summary);
    tin_free(cells.items);
    return status;
}

void tin_note_checkpoints_outside(tin_context *context, const char *path, size_t count,
                                  tin_accuracy *accuracy)
{
    accuracy->checkpoints_outside = count - accuracy->checkpoints.cells;
    if (accuracy->checkpoints_outside > 0)
        tin_warn(context, "%s: left out %s of %s checkpoints, which lie outside the TIN%s", path,
                 tin_grouped(accuracy->checkpoints_outside).text, tin_grouped(count).text,
                 accuracy->checkpoints.cells == 0 ? "; check their CRS and --checkpoint-columns"
                                                  : "");
}

static tin_status measure_survey(tin_context *context, const char *path,
                                 const tin_point_array *points, const tin_surface *surface,
                                 tin_accuracy *accuracy)
{
    TIN_TRY(tin_measure_checkpoints(context, surface, points->items, points->count,
                                    &accuracy->checkpoints));
    tin_note_checkpoints_outside(context, path, points->count, accuracy);
    return TIN_OK;
}

tin_status tin_stage_measure(tin_context *context, const tin_plan *plan, const tin_terrain *terrain,
                             const tin_extras *extras, const tin_selected *selected,
                             tin_accuracy *accuracy)
{
    const tin_grid *grid = tin_terrain_grid(terrain);
    const tin_surface *surface = &selected->surface;
    const tin_point_array *dropped = &selected->dropped;
    TIN_TRY(tin_progress(context, "measure", 0));
    accuracy->has_error = grid || plan->selection != TIN_SELECT_ALL;
    if (grid)
        TIN_TRY(tin_measure_error(context, surface, grid, true, &accuracy->error));
    else if (accuracy->has_error)
        TIN_TRY(tin_measure_checkpoints(context, surface, dropped->items, dropped->count,
                                        &accuracy->error));
    accuracy->uncovered = (grid ? terrain->heights.valid : dropped->count) - accuracy->error.cells;

    const char *survey = plan->given.checkpoint_file;
    accuracy->has_checkpoints = survey || plan->checkpoints > 0;
    if (survey)
        return measure_survey(context, survey, &extras->checkpoints, surface, accuracy);
    if (plan->checkpoints > 0)
        return measure_random_cells(context, plan, grid, surface, &accuracy->checkpoints);
    return TIN_OK;
}

/* Why an error target was missed, when no other was met. */
static const char *cause_of_miss(const tin_plan *plan, bool hit_limit)
{
    if (!hit_limit && tin_plan_has_criterion(plan) && !isnan(plan->rmse))
        return "the criterion's flips raised the error; lower --rmse, or use --criterion error";
    if (!hit_limit && plan->given.breaklines)
        return "cells on a breakline differ from its own heights, which are kept";
    if (tin_plan_states_budget(plan))
        return "the vertex limit ended the run first; raise --vertices, or drop it";
    return "no further vertex lowers it";
}

static void warn_of_miss(tin_context *context, const char *option, double found, double wanted,
                         const char *unit, const char *cause)
{
    tin_warn(context, "%s is not met (%s %s, against %s %s): %s", option,
             tin_rounded_apart(found, wanted).text, unit, tin_rounded_apart(wanted, found).text,
             unit, cause);
}

void tin_warn_of_missed_targets(tin_context *context, const tin_plan *plan,
                                const tin_height_summary *heights, uint64_t vertices,
                                uint64_t budget, const tin_error_summary *error)
{
    /* Even a lossless TIN is off by the rounding of its planes. */
    const double rounding = 1e-11 * fmax(fabs(heights->lowest), fabs(heights->highest));
    const bool missed_max = error->max > plan->max_error + rounding;
    const bool missed_rmse = error->rmse > plan->rmse + rounding;
    const char *cause = cause_of_miss(plan, vertices >= budget);
    if (missed_max)
        warn_of_miss(context, "--max-error", error->max, plan->max_error, plan->z_unit,
                     isnan(plan->rmse) || missed_rmse ? cause : "--rmse was reached first");
    if (missed_rmse)
        warn_of_miss(context, "--rmse", error->rmse, plan->rmse, plan->z_unit,
                     isnan(plan->max_error) || missed_max ? cause
                                                          : "--max-error was reached first");
}
