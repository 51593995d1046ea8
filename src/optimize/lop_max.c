/* Lowers the worst cost by single flips. A flip is an improvement if it raises nothing above the
 * worst cost and leaves fewer terms at it, so ties fall one by one. Only flips beside a worst term
 * can do that, and a heap finds those. */
#include <math.h>

#include "optimize/solvers.h"

typedef struct {
    tin_search *search;
    tin_heap *ranked; /* an entry is stale if its key is no longer its term's cost */
    tin_index_array tied;
    tin_index_array candidates;
    uint32_t limit;
    uint32_t next_limit; /* the least order that would allow an improvement just refused */
} descent;

static double largest(const double *costs, int count)
{
    double result = costs[0];
    for (int term = 1; term < count; term++)
        result = fmax(result, costs[term]);
    return result;
}

static bool improves(const tin_trial *trial, double worst)
{
    int fewer = 0;
    for (int term = 0; term < trial->term_count; term++)
        fewer += (trial->before[term] == worst) - (trial->after[term] == worst);
    return fewer > 0 && largest(trial->after, trial->term_count) <= worst;
}

static bool is_allowed(descent *state, const tin_quad *quad)
{
    const uint32_t order = tin_order_needed(state->search, quad, state->limit);
    if (order > state->limit && order < state->next_limit)
        state->next_limit = order;
    return order <= state->limit && tin_search_keeps_max_error(state->search, quad);
}

static tin_status make_flip(descent *state, const tin_trial *trial)
{
    tin_search *search = state->search;
    tin_search_record_flip(search, trial);
    tin_mesh_flip(&search->surface->mesh, trial->quad.edge);
    for (int term = 0; term < trial->term_count; term++) {
        const tin_heap_entry entry = {trial->after[term], trial->terms[term], 0};
        if (entry.key >= 0)
            TIN_TRY(tin_heap_push(search->context, state->ranked, entry));
    }
    return TIN_OK;
}

/* Makes the improving flip that leaves the lowest costs, or else returns the term to the heap. */
static tin_status relieve(descent *state, uint32_t term, double worst)
{
    state->candidates.count = 0;
    TIN_TRY(tin_search_list_flips(state->search, term, &state->candidates));
    tin_trial best = {0};
    double lowest = INFINITY;
    for (size_t index = 0; index < state->candidates.count; index++) {
        tin_trial trial;
        if (!tin_search_try_flip(state->search, state->candidates.items[index], &trial) ||
            !improves(&trial, worst))
            continue;
        const double left = largest(trial.after, trial.term_count);
        if (left < lowest && is_allowed(state, &trial.quad)) {
            best = trial;
            lowest = left;
        }
    }
    if (best.term_count > 0)
        TIN_TRY(make_flip(state, &best));
    if (tin_search_cost(state->search, term) != worst)
        return TIN_OK;
    return tin_heap_push(state->search->context, state->ranked, (tin_heap_entry){worst, term, 0});
}

static double worst_cost(descent *state)
{
    tin_heap *ranked = state->ranked;
    while (tin_search_cost(state->search, ranked->items[0].id) != ranked->items[0].key)
        (void)tin_heap_pop(ranked);
    return ranked->items[0].key;
}

static tin_status relieve_all(descent *state, double worst)
{
    tin_context *context = state->search->context;
    state->tied.count = 0;
    while (state->ranked->count > 0 && state->ranked->items[0].key == worst)
        TIN_TRY(TIN_ARRAY_PUSH(context, &state->tied, tin_heap_pop(state->ranked).id));
    for (size_t index = 0; index < state->tied.count; index++) {
        TIN_TRY(tin_check_cancel(context));
        if (tin_search_cost(state->search, state->tied.items[index]) == worst)
            TIN_TRY(relieve(state, state->tied.items[index], worst));
    }
    return TIN_OK;
}

static tin_status descend(descent *state, double *worst)
{
    while ((*worst = worst_cost(state)) > 0) {
        const uint64_t flips = state->search->flips;
        state->next_limit = UINT32_MAX;
        TIN_TRY(relieve_all(state, *worst));
        if (state->search->flips > flips)
            continue;
        if (state->next_limit > state->search->options->order)
            break;
        state->limit = state->next_limit;
    }
    return TIN_OK;
}

tin_status tin_lower_worst_cost(tin_search *search, tin_heap *ranked, double *worst)
{
    descent state = {
        .search = search, .ranked = ranked, .limit = tin_first_order_limit(search->options)};
    const tin_status status = descend(&state, worst);
    tin_free(state.tied.items);
    tin_free(state.candidates.items);
    return status;
}
