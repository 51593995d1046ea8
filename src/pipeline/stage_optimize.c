#include "pipeline/stages.h"

tin_status tin_stage_optimize(tin_context *context, const tin_plan *plan,
                              const tin_terrain *terrain, tin_selected *selected,
                              tin_optimize_result *result)
{
    if (plan->selection == TIN_SELECT_REFINE) {
        *result = (tin_optimize_result){.before = NAN, .after = NAN, .order = TIN_ORDER_ANY};
        result->shape = tin_measure_shape(&selected->surface, NULL);
        return TIN_OK;
    }
    tin_optimize_options options = plan->optimize;
    options.is_delaunay = true;
    options.grid = tin_terrain_grid(terrain);
    options.dropped = options.grid ? NULL : &selected->dropped;
    options.max_error = plan->max_error;
    if (tin_plan_has_criterion(plan))
        TIN_TRY(tin_progress(context, "optimize", 0));
    return tin_blame(context, terrain->source.path,
                     tin_optimize(context, &selected->surface, &options, result));
}
