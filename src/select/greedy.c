#include "select/adaptive.h"
#include "select/grow.h"

static tin_status grow_greedily(tin_draft *draft, const tin_select_targets *targets)
{
    const tin_growth growth = {.vertices = targets->vertices,
                               .service = TIN_SERVE_WORST_CELL,
                               .insertion = TIN_INSERT_DELAUNAY};
    tin_draft_set_tolerance(draft, targets->max_error);
    TIN_TRY(tin_draft_rescore(draft));
    tin_draft_begin_step(draft, 1);
    TIN_TRY(tin_draft_grow_to_rmse(draft, &growth, targets->rmse));
    if (!isnan(targets->max_error) && draft->vertex_count < growth.vertices) {
        TIN_TRY(tin_draft_verify(draft));
        TIN_TRY(tin_draft_grow_to_rmse(draft, &growth, targets->rmse));
    }
    return tin_draft_publish(draft);
}

tin_status tin_select_greedy(tin_context *context, const tin_grid *grid,
                             const tin_select_targets *targets, tin_surface *surface)
{
    const tin_select_targets complete = tin_select_complete_targets(targets);
    tin_draft draft;
    tin_status status = tin_draft_start(context, grid, surface, &draft);
    if (status == TIN_OK)
        status = grow_greedily(&draft, &complete);
    tin_draft_free(&draft);
    return status;
}
