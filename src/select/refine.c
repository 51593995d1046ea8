/* The order of refine's steps. docs/selection.md gives the reasons. */
#include "measure/error.h"
#include "measure/shape.h"
#include "select/adaptive.h"
#include "select/datum.h"
#include "select/grow.h"
#include "select/prune.h"
#include "select/shake.h"

static const tin_polish QUICK_POLISH = {1, 0.01};
static const tin_polish FULL_POLISH = {2, 0.001};

/* The vertices inserted before any is removed: for each of the budget's, and for each that comes
 * near the RMSE. Doubling a budget would gain 1% of RMSE for 15% of time. */
static const double BUDGET_OVERSHOOT = 1.75;
static const double RMSE_OVERSHOOT = 1.9;

static uint32_t scaled(uint32_t count, double factor)
{
    return (uint32_t)fmin(count * factor, UINT32_MAX);
}

/* Also repairs what is above the ceiling. Mending one sliver can free another that was stuck. */
static tin_status mend_slivers(tin_draft *draft, uint32_t vertices)
{
    const tin_growth growth = {vertices, 0, TIN_SERVE_SLIVERS, TIN_INSERT_BY_ERROR};
    for (uint32_t before = UINT32_MAX;;) {
        TIN_TRY(tin_draft_grow(draft, &growth));
        const uint32_t left = tin_draft_mark_slivers(draft);
        if (left == 0 || left >= before)
            return TIN_OK;
        before = left;
    }
}

/* ---- To a largest error ---- */

/* Heights are freed last, so that fitting them can only save vertices. */
static tin_status shed_vertices(tin_draft *draft, const tin_refine_settings *settings,
                                double max_error)
{
    const int plain_rounds = settings->high_effort ? 50 : 5;
    const int rounds = plain_rounds * (settings->fit_heights ? 2 : 1);
    for (int round = 0; round < rounds; round++) {
        const bool lifts = round >= plain_rounds;
        const int shakes = settings->high_effort || lifts ? 4 : round > 0;
        draft->max_lift = lifts ? max_error * (1 - 1e-9) : 0;
        TIN_TRY(tin_draft_prune_to_ceiling(draft, shakes));
        tin_draft_advance(draft, (round + 1.0) / rounds);
    }
    return TIN_OK;
}

/* Gives up, with more vertices than the limit, once it is plain that they will not be enough. */
static tin_status refine_to_max_error(tin_draft *draft, const tin_select_targets *targets,
                                      const tin_refine_settings *settings)
{
    const uint32_t hopeless = scaled(targets->vertices, 3);
    tin_draft_set_tolerance(draft, targets->max_error);
    TIN_TRY(tin_draft_rescore(draft));
    tin_draft_begin_step(draft, settings->high_effort ? 0.02 : 0.2);
    TIN_TRY(tin_draft_grow(draft, &(tin_growth){.vertices = hopeless,
                                                .service = TIN_SERVE_WORST_CELL,
                                                .insertion = TIN_INSERT_DELAUNAY}));
    draft->ceiling_square = draft->limit_square;
    TIN_TRY(mend_slivers(draft, hopeless));
    if (draft->vertex_count >= hopeless)
        return TIN_OK;

    tin_draft_begin_step(draft, 0.9);
    TIN_TRY(shed_vertices(draft, settings, targets->max_error));
    /* Wandering has spent the slack on error; win it back. */
    tin_draft_begin_step(draft, 1);
    for (int round = 0; round < (settings->high_effort ? 3 : 1); round++)
        TIN_TRY(tin_draft_polish(draft, settings->high_effort ? &FULL_POLISH : &QUICK_POLISH));
    TIN_TRY(tin_draft_verify(draft));
    return mend_slivers(draft, hopeless);
}

/* ---- To a budget or an RMSE ---- */

static tin_status prune_to_targets(tin_draft *draft, const tin_select_targets *targets, double pace)
{
    tin_pruning pruning = {targets->vertices, 0, pace, &QUICK_POLISH};
    if (!isnan(targets->rmse))
        TIN_TRY(tin_draft_cost_for_rmse(draft, targets->rmse, &pruning.total_cost));
    return tin_draft_prune(draft, &pruning);
}

/* Sets `is_exact` if fewer vertices than that leave no error at all. It then drops those it can. */
static tin_status overshoot(tin_draft *draft, uint32_t vertices, bool *is_exact)
{
    TIN_TRY(tin_draft_grow(draft, &(tin_growth){.vertices = vertices,
                                                .service = TIN_SERVE_COST,
                                                .insertion = TIN_INSERT_BY_ERROR}));
    *is_exact = draft->vertex_count < vertices;
    if (!*is_exact)
        return mend_slivers(draft, scaled(vertices, 2));
    draft->ceiling_square = draft->limit_square;
    TIN_TRY(mend_slivers(draft, UINT32_MAX));
    for (int round = 0; round < 4; round++)
        TIN_TRY(tin_draft_prune_to_ceiling(draft, round));
    TIN_TRY(tin_draft_verify(draft));
    TIN_TRY(mend_slivers(draft, UINT32_MAX));
    draft->ceiling_square = INFINITY;
    tin_draft_set_tolerance(draft, NAN);
    /* The removals that the ceiling ruled out have no price yet. */
    return tin_draft_rescore(draft);
}

static tin_status anneal(tin_draft *draft, const tin_select_targets *targets)
{
    enum { STAGES = 6, ROUNDS_A_STAGE = 6 };
    const double first_heat = tin_draft_total_cost(draft) / draft->vertex_count;
    for (int stage = 0; stage < STAGES; stage++) {
        tin_draft_begin_step(draft, 0.1 + 0.85 * (stage + 1) / STAGES);
        for (int round = 0; round < ROUNDS_A_STAGE; round++) {
            const double done = (stage + (double)round / ROUNDS_A_STAGE) / STAGES;
            TIN_TRY(tin_draft_shake(draft, &(tin_shake){4, first_heat * (1 - done)}));
            tin_draft_advance(draft, 0.7 * round / ROUNDS_A_STAGE);
        }
        bool is_exact;
        TIN_TRY(overshoot(draft, scaled(draft->vertex_count, 1.15), &is_exact));
        TIN_TRY(prune_to_targets(draft, targets, 0.25));
    }
    return TIN_OK;
}

static tin_status grow_to_rmse(tin_draft *draft, const tin_select_targets *targets)
{
    const tin_growth growth = {targets->vertices, 0, TIN_SERVE_COST, TIN_INSERT_BY_ERROR};
    for (uint32_t count = 0; count != draft->vertex_count;) {
        count = draft->vertex_count;
        TIN_TRY(mend_slivers(draft, targets->vertices));
        TIN_TRY(tin_draft_grow_to_rmse(draft, &growth, targets->rmse));
    }
    return TIN_OK;
}

static tin_status refine_to_least_squares(tin_draft *draft, const tin_select_targets *targets,
                                          const tin_refine_settings *settings)
{
    const tin_growth growth = {.vertices = scaled(targets->vertices, BUDGET_OVERSHOOT),
                               .service = TIN_SERVE_COST,
                               .insertion = TIN_INSERT_DELAUNAY};
    if (targets->max_error < draft->noise)
        tin_draft_set_tolerance(draft, targets->max_error);
    TIN_TRY(tin_draft_rescore(draft));
    tin_draft_begin_step(draft, settings->high_effort ? 0.01 : 0.1);
    TIN_TRY(tin_draft_grow_to_rmse(draft, &growth, 1.4 * targets->rmse));
    tin_draft_begin_step(draft, settings->high_effort ? 0.1 : 0.9);
    /* Adding too many vertices and removing the least useful moves them to where they are needed.
     */
    bool is_exact;
    const double too_many = fmin(RMSE_OVERSHOOT * draft->vertex_count, growth.vertices) + 8;
    TIN_TRY(overshoot(draft, (uint32_t)fmin(too_many, UINT32_MAX), &is_exact));
    if (is_exact && draft->vertex_count <= targets->vertices && isnan(targets->rmse))
        return TIN_OK;
    draft->max_lift = settings->fit_heights ? INFINITY : 0;
    TIN_TRY(prune_to_targets(draft, targets, settings->high_effort ? 0.1 : 0.25));
    if (settings->high_effort)
        TIN_TRY(anneal(draft, targets));

    tin_draft_begin_step(draft, 1);
    for (int round = 0; round < (settings->high_effort ? 4 : 2); round++)
        TIN_TRY(tin_draft_polish(draft, &FULL_POLISH));
    if (isnan(targets->rmse))
        return TIN_OK;
    TIN_TRY(prune_to_targets(draft, targets, 0.25));
    TIN_TRY(grow_to_rmse(draft, targets));
    if (!settings->fit_heights || draft->vertex_count == targets->vertices)
        return TIN_OK;
    /* No insertion lowers the error at a lifted vertex. */
    double goal;
    TIN_TRY(tin_draft_cost_for_rmse(draft, targets->rmse, &goal));
    if (tin_draft_total_cost(draft) <= goal)
        return TIN_OK;
    TIN_TRY(tin_draft_drop_lifts(draft));
    return grow_to_rmse(draft, targets);
}

/* ---- Choosing between them ---- */

typedef tin_status (*method)(tin_draft *, const tin_select_targets *, const tin_refine_settings *);

static tin_status run_method(tin_draft *draft, method refine, const tin_select_targets *targets,
                             const tin_refine_settings *settings)
{
    /* A plane keeps just its outline's corners, whatever shapes they make. */
    tin_error_summary error;
    TIN_TRY(tin_measure_error(draft->context, draft->surface, draft->terrain, false, &error));
    const double target = fmin(targets->max_error, targets->rmse);
    if (!(error.max > fmin(draft->noise, target + 1e-9 * draft->noise)))
        return TIN_OK;
    const double max_aspect = fmin(settings->max_aspect, TIN_DEGENERATE_ASPECT);
    draft->bridges_voids = settings->bridges_voids;
    draft->max_stretch = (max_aspect + 2 / sqrt(3)) * (1 - 1e-9);
    TIN_TRY(refine(draft, targets, settings));
    return tin_draft_publish(draft);
}

static tin_status refine_with(method refine, tin_bar_part bar, tin_context *context,
                              const tin_grid *grid, const tin_select_targets *targets,
                              const tin_refine_settings *settings, tin_surface *surface)
{
    tin_draft draft;
    tin_status status = tin_draft_start(context, grid, surface, &draft);
    draft.bar = bar;
    if (status == TIN_OK)
        status = run_method(&draft, refine, targets, settings);
    tin_draft_free(&draft);
    return status;
}

/* The first target reached is the one that takes the fewest vertices. */
static tin_status refine_to_first_target(tin_context *context, const tin_grid *grid,
                                         tin_select_targets targets,
                                         const tin_refine_settings *settings, tin_surface *surface,
                                         tin_surface *rival)
{
    TIN_TRY(tin_surface_copy(context, surface, rival));
    const tin_bar_part first_half = {0, 0.5};
    const tin_bar_part second_half = {0.5, 1};
    if (!isnan(targets.rmse)) {
        TIN_TRY(refine_with(refine_to_least_squares, first_half, context, grid, &targets, settings,
                            surface));
        targets.vertices = (uint32_t)surface->vertices.count;
    }
    TIN_TRY(refine_with(refine_to_max_error, isnan(targets.rmse) ? first_half : second_half,
                        context, grid, &targets, settings, rival));
    if (rival->vertices.count <= targets.vertices) {
        const tin_surface loser = *surface;
        *surface = *rival;
        *rival = loser;
        return TIN_OK;
    }
    tin_surface_free(rival);
    return isnan(targets.rmse) ? refine_with(refine_to_least_squares, second_half, context, grid,
                                             &targets, settings, surface)
                               : TIN_OK;
}

static tin_status refine_to_targets(tin_context *context, const tin_grid *grid,
                                    const tin_select_targets *targets,
                                    const tin_refine_settings *settings, tin_surface *surface)
{
    const tin_bar_part whole = {0, 1};
    if (isnan(targets->max_error))
        return refine_with(refine_to_least_squares, whole, context, grid, targets, settings,
                           surface);
    if (targets->vertices == UINT32_MAX && isnan(targets->rmse))
        return refine_with(refine_to_max_error, whole, context, grid, targets, settings, surface);
    tin_surface rival = {0};
    const tin_status status =
        refine_to_first_target(context, grid, *targets, settings, surface, &rival);
    tin_surface_free(&rival);
    return status;
}

tin_status tin_select_refine(tin_context *context, const tin_grid *grid,
                             const tin_select_targets *targets, const tin_refine_settings *settings,
                             tin_surface *surface)
{
    tin_select_targets complete = tin_select_complete_targets(targets);
    tin_datum datum;
    tin_status status = tin_datum_take_off(context, grid, surface, &complete, &datum);
    if (status == TIN_OK)
        status = refine_to_targets(context, datum.grid, &complete, settings, surface);
    tin_datum_restore(&datum, surface);
    return status;
}
