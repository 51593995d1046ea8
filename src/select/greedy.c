#include "select/adaptive.h"
#include "select/datum.h"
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
    tin_select_targets complete = tin_select_complete_targets(targets);
    tin_datum datum;
    tin_draft draft = {0};
    tin_status status = tin_datum_take_off(context, grid, surface, &complete, &datum);
    if (status == TIN_OK)
        status = tin_draft_start(context, datum.grid, surface, &draft);
    if (status == TIN_OK)
        status = grow_greedily(&draft, &complete);
    tin_draft_free(&draft);
    tin_datum_restore(&datum, surface);
    return status;
}
