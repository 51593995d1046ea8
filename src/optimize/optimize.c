#include "optimize/optimize.h"

#include <math.h>

#include "optimize/buffer.h"
#include "optimize/solvers.h"

static bool may_flip(const tin_optimize_options *options)
{
    return options->criterion->kind == TIN_COST_TYPE_O ||
           (tin_criterion_has_cost(options->criterion) && options->order > 0);
}

static tin_status prepare_fit(tin_search *search)
{
    const tin_optimize_options *options = search->options;
    const bool has_samples = options->grid || (options->dropped && options->dropped->count > 0);
    const bool is_criterion = options->criterion->kind == TIN_COST_PER_TRIANGLE;
    if (is_criterion && !has_samples)
        return tin_fail(search->context, TIN_ERROR_USAGE,
                        "--criterion error needs heights that are not vertices, and every point "
                        "is one; thin the points with --vertices or --max-error");
    if (!is_criterion && (!has_samples || !may_flip(options) || isnan(options->max_error)))
        return TIN_OK;
    return tin_fit_create(search->context, search->surface, options->grid, options->dropped,
                          &search->fit);
}

static tin_status prepare(tin_search *search)
{
    tin_context *context = search->context;
    const tin_surface *surface = search->surface;
    const tin_optimize_options *options = search->options;
    const tin_cost_kind kind = options->criterion->kind;
    search->in_buffer = tin_alloc_zeroed(context, surface->mesh.triangle_count, sizeof(bool));
    if (!search->in_buffer)
        return TIN_ERROR_MEMORY;
    if (may_flip(options) || options->buffer_percent > 0 || !options->is_delaunay)
        TIN_TRY(tin_order_counter_create(context, surface, options->is_delaunay, &search->counter));
    if (options->buffer_percent > 0)
        TIN_TRY(tin_mark_buffer(context, surface, &search->counter.tree, options->buffer_percent,
                                search->in_buffer));
    if (kind == TIN_COST_PER_VERTEX || kind == TIN_COST_TYPE_O)
        TIN_TRY(tin_fans_create(context, surface, &search->fans));
    TIN_TRY(prepare_fit(search));
    return tin_criterion_has_cost(options->criterion) ? tin_search_store_costs(search) : TIN_OK;
}

static tin_status require_delaunay(const tin_search *search)
{
    uint32_t order = 0;
    if (!search->options->is_delaunay)
        TIN_TRY(tin_order_of_mesh(search->context, &search->counter, &search->surface->mesh, NULL,
                                  &order));
    if (order == 0)
        return TIN_OK;
    return tin_fail(search->context, TIN_ERROR_USAGE,
                    "--solver %s starts from a Delaunay TIN, and this one has order %u; use "
                    "--solver lop, or --select vip, greedy or all",
                    tin_solver_name(search->options->solver, NULL), order);
}

static tin_status minimise_worst(tin_search *search, tin_heap *ranked, tin_optimize_result *result)
{
    TIN_TRY(tin_search_rank_terms(search, ranked));
    if (ranked->count == 0)
        return TIN_OK;
    result->before = result->after = ranked->items[0].key;
    if (!may_flip(search->options))
        return TIN_OK;
    if (!tin_solver_is_exact(search->options->solver))
        return tin_lower_worst_cost(search, ranked, &result->after);
    TIN_TRY(require_delaunay(search));
    return tin_solve_order_one(search, ranked, &result->after);
}

static tin_status minimise_total(tin_search *search, tin_optimize_result *result)
{
    result->before = tin_search_total_cost(search);
    if (may_flip(search->options))
        TIN_TRY(tin_lower_total_cost(search));
    result->after = search->flips > 0 ? tin_search_total_cost(search) : result->before;
    return TIN_OK;
}

static tin_status make_type_o(tin_search *search, tin_optimize_result *result)
{
    TIN_TRY(tin_make_type_o(search, &result->not_type_o));
    if (result->not_type_o > 0)
        tin_warn(search->context,
                 "%u vertices are not type-O: each swap that would mend them crosses a breakline "
                 "or breaks --max-error",
                 result->not_type_o);
    return TIN_OK;
}

static tin_status apply_criterion(tin_search *search, tin_optimize_result *result)
{
    const tin_optimize_options *options = search->options;
    if (options->criterion->kind == TIN_COST_TYPE_O)
        return make_type_o(search, result);
    if (options->criterion->kind == TIN_COST_NONE)
        return TIN_OK;
    tin_heap ranked = {0};
    const tin_status status = options->objective == TIN_OBJECTIVE_MAX
                                  ? minimise_worst(search, &ranked, result)
                                  : minimise_total(search, result);
    tin_free(ranked.items);
    if (status == TIN_OK && isnan(result->before) && options->buffer_percent > 0)
        tin_warn(search->context, "the boundary buffer covers the whole TIN, so nothing was "
                                  "optimised; use --boundary-buffer 0");
    return status;
}

static tin_status run(tin_search *search, tin_optimize_result *result)
{
    const tin_optimize_options *options = search->options;
    TIN_TRY(prepare(search));
    TIN_TRY(apply_criterion(search, result));
    result->flips = search->flips;
    result->shape = tin_measure_shape(search->surface, search->in_buffer);
    if (options->is_delaunay && search->flips == 0)
        return TIN_OK;
    return tin_order_of_mesh(search->context, &search->counter, &search->surface->mesh,
                             search->in_buffer, &result->order);
}

tin_status tin_optimize(tin_context *context, tin_surface *surface,
                        const tin_optimize_options *options, tin_optimize_result *result)
{
    *result = (tin_optimize_result){.before = NAN, .after = NAN};
    tin_search search = {.context = context, .surface = surface, .options = options};
    const tin_status status = run(&search, result);
    tin_order_counter_free(&search.counter);
    tin_free(search.in_buffer);
    tin_free(search.costs);
    tin_fans_free(&search.fans);
    tin_fit_free(&search.fit);
    return status;
}
