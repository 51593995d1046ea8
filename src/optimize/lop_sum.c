/* Lowers the total cost by single flips, on the shared flip engine. */
#include <math.h>

#include "mesh/flips.h"
#include "optimize/solvers.h"

enum { EDGES_PER_BATCH = 1024 };

/* A gain must stand clear of rounding, or two diagonals could replace each other for ever. */
static const double LEAST_RELATIVE_GAIN = 1e-12;
static const double LEAST_GAIN = 1e-12;

typedef struct {
    tin_search *search;
    tin_index_array pending;
    tin_heap waiting; /* improving flips that need a higher limit, lowest first; the stamp is it */
    uint32_t limit;
    tin_status status;
} descent;

static bool improves(const tin_trial *trial)
{
    double before = 0;
    double after = 0;
    for (int term = 0; term < trial->term_count; term++) {
        before += fmax(trial->before[term], 0);
        after += fmax(trial->after[term], 0);
    }
    return before - after > LEAST_GAIN + LEAST_RELATIVE_GAIN * before;
}

/* The edge breaks ties, so that a run to one order passes through the result for each lower one. */
static tin_status wait_for_order(descent *state, uint32_t edge, uint32_t order)
{
    const double key = -(order + edge / (TIN_LINK_INDEX + 1.0));
    return tin_heap_push(state->search->context, &state->waiting,
                         (tin_heap_entry){key, edge, order});
}

/* The engine rechecks the four sides. Their costs also weigh on the flips one triangle beyond. */
static tin_status recheck_beyond(descent *state, const tin_quad *quad)
{
    tin_search *search = state->search;
    if (search->options->criterion->kind == TIN_COST_PER_TRIANGLE)
        return TIN_OK;
    for (int side = 0; side < 4; side++) {
        const uint32_t outside = tin_mesh_twin(&search->surface->mesh, quad->sides[side]);
        if (outside == TIN_NONE)
            continue;
        TIN_TRY(TIN_ARRAY_PUSH(search->context, &state->pending, tin_edge_next(outside)));
        TIN_TRY(TIN_ARRAY_PUSH(search->context, &state->pending, tin_edge_previous(outside)));
    }
    return TIN_OK;
}

static bool lowers_total(void *data, uint32_t edge)
{
    descent *state = data;
    tin_search *search = state->search;
    tin_trial trial;
    if (state->status != TIN_OK || !tin_search_try_flip(search, edge, &trial) || !improves(&trial))
        return false;
    const uint32_t order = tin_order_needed(search, &trial.quad, state->limit);
    if (order > state->limit && order <= search->options->order)
        state->status = wait_for_order(state, edge, order);
    if (order > state->limit || !tin_search_keeps_max_error(search, &trial.quad))
        return false;
    state->status = recheck_beyond(state, &trial.quad);
    tin_search_record_flip(search, &trial);
    return true;
}

static tin_status settle(descent *state, uint32_t edge)
{
    tin_search *search = state->search;
    TIN_TRY(TIN_ARRAY_PUSH(search->context, &state->pending, edge));
    TIN_TRY(tin_mesh_flip_pending(search->context, &search->surface->mesh, &state->pending,
                                  TIN_RECHECK_ALL, lowers_total, state));
    return state->status;
}

static tin_status descend(descent *state)
{
    tin_context *context = state->search->context;
    const tin_mesh *mesh = &state->search->surface->mesh;
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(mesh); edge++) {
        if (edge % EDGES_PER_BATCH == 0)
            TIN_TRY(tin_progress(context, "optimize", (double)edge / tin_mesh_edge_count(mesh)));
        if (tin_mesh_is_free(mesh, edge) && edge < mesh->link[edge])
            TIN_TRY(settle(state, edge));
    }
    while (state->waiting.count > 0) {
        TIN_TRY(tin_check_cancel(context));
        const tin_heap_entry entry = tin_heap_pop(&state->waiting);
        state->limit = entry.stamp;
        TIN_TRY(settle(state, entry.id));
    }
    return TIN_OK;
}

tin_status tin_lower_total_cost(tin_search *search)
{
    descent state = {.search = search, .limit = tin_first_order_limit(search->options)};
    const tin_status status = descend(&state);
    tin_free(state.pending.items);
    tin_free(state.waiting.items);
    return status;
}
