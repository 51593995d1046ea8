#include "optimize/score.h"

#include "optimize/buffer.h"
#include "optimize/search.h"

static tin_status score_criterion(tin_search *search, double *worst, double *total)
{
    tin_heap ranked = {0};
    tin_status status = tin_search_store_costs(search);
    if (status == TIN_OK)
        status = tin_search_rank_terms(search, &ranked);
    if (status == TIN_OK) {
        *worst = ranked.count > 0 ? ranked.items[0].key : NAN;
        *total = tin_search_total_cost(search);
    }
    tin_free(ranked.items);
    tin_free(search->costs);
    search->costs = NULL;
    return status;
}

static tin_status score_all(tin_search *search, tin_optimize_options *options, tin_score *score)
{
    tin_context *context = search->context;
    const tin_surface *surface = search->surface;
    search->in_buffer = tin_alloc_zeroed(context, surface->mesh.triangle_count, sizeof(bool));
    if (!search->in_buffer)
        return TIN_ERROR_MEMORY;
    TIN_TRY(tin_order_counter_create(context, surface, false, &search->counter));
    if (options->buffer_percent > 0)
        TIN_TRY(tin_mark_buffer(context, surface, &search->counter.tree, options->buffer_percent,
                                search->in_buffer));
    score->shape = tin_measure_shape(surface, search->in_buffer);
    TIN_TRY(tin_order_of_mesh(context, &search->counter, &surface->mesh, search->in_buffer,
                              &score->order));
    TIN_TRY(tin_fans_create(context, surface, &search->fans));
    for (size_t i = 0; i < TIN_MAX_CRITERIA && (options->criterion = tin_criterion_at(i)); i++)
        if (tin_criterion_is_scored(options->criterion))
            TIN_TRY(score_criterion(search, &score->worst[i], &score->total[i]));
    return TIN_OK;
}

tin_status tin_score_surface(tin_context *context, tin_surface *surface, double buffer_percent,
                             tin_score *score)
{
    tin_optimize_options options = {.buffer_percent = buffer_percent, .max_error = NAN};
    tin_search search = {.context = context, .surface = surface, .options = &options};
    const tin_status status = score_all(&search, &options, score);
    tin_order_counter_free(&search.counter);
    tin_fans_free(&search.fans);
    tin_free(search.in_buffer);
    return status;
}
