#include "pipeline/compare_plan.h"

#include "pipeline/options.h"

enum { MAX_ROWS = 100000 };

/* Rodríguez and Silveira's. */
static const char *const PROTOCOL[TIN_LIST_KINDS] = {
    [TIN_LIST_VERTICES] = "1%,3%",
    [TIN_LIST_CRITERION] = "abn,jnd,wabn",
    [TIN_LIST_SOLVER] = "lop,lop-inc,exact,exact-kls",
    [TIN_LIST_ORDER] = "0-20,inf",
};

static bool is_given(const tin_comparison *comparison, tin_list_kind kind)
{
    return comparison->lists[kind].count > 0;
}

static const tin_list *list_of(const tin_comparison *comparison, tin_list_kind kind)
{
    return is_given(comparison, kind) ? &comparison->lists[kind] : &comparison->protocol[kind];
}

static const char *first_given(const tin_comparison *comparison, tin_list_kind kind)
{
    return tin_list_at(&comparison->lists[kind], 0).word;
}

static int64_t first_given_order(const tin_comparison *comparison)
{
    const tin_list *orders = &comparison->lists[TIN_LIST_ORDER];
    return orders->count > 0 ? (int64_t)orders->items[0].number : -1;
}

static tin_status add_method(tin_context *context, tin_comparison *comparison,
                             const char *criterion, const char *objective, const char *solver,
                             int64_t order)
{
    tin_optimize_options method;
    TIN_TRY(tin_optimize_choose(context, criterion, objective, solver, order,
                                comparison->buffer_percent, &method));
    return TIN_ARRAY_PUSH(context, &comparison->methods, method);
}

static bool is_exact(const char *solver)
{
    return strcmp(solver, tin_solver_name(TIN_SOLVER_EXACT, NULL)) == 0 ||
           strcmp(solver, tin_solver_name(TIN_SOLVER_EXACT_KLS, NULL)) == 0;
}

static bool has_order_one(const tin_list *orders)
{
    for (size_t index = 0; index < orders->count; index++) {
        if (orders->items[index].number == 1)
            return true;
    }
    return false;
}

/* An exact solver has one row, and none where it does not apply. */
static tin_status add_solvers(tin_context *context, tin_comparison *comparison,
                              const tin_criterion *criterion, const char *objective)
{
    const tin_list *solvers = list_of(comparison, TIN_LIST_SOLVER);
    const tin_list *orders = list_of(comparison, TIN_LIST_ORDER);
    const bool can_be_exact =
        criterion->kind == TIN_COST_PER_EDGE &&
        (!objective || strcmp(objective, tin_objective_name(TIN_OBJECTIVE_MAX, NULL)) == 0) &&
        (is_given(comparison, TIN_LIST_SOLVER) || has_order_one(orders));
    for (size_t index = 0; index < solvers->count; index++) {
        const char *solver = solvers->items[index].word;
        if (is_exact(solver) && can_be_exact)
            TIN_TRY(add_method(context, comparison, criterion->name, objective, solver, 1));
        for (size_t order = 0; !is_exact(solver) && order < orders->count; order++)
            TIN_TRY(add_method(context, comparison, criterion->name, objective, solver,
                               (int64_t)orders->items[order].number));
    }
    return TIN_OK;
}

static tin_status add_criterion(tin_context *context, tin_comparison *comparison, const char *name)
{
    const tin_criterion *criterion = tin_criterion_named(name);
    if (!tin_criterion_has_cost(criterion))
        return add_method(context, comparison, name, NULL, NULL, -1);
    const tin_list *objectives = list_of(comparison, TIN_LIST_OBJECTIVE);
    for (size_t turn = 0; turn < tin_list_turns(objectives); turn++) {
        const char *objective = tin_list_at(objectives, turn).word;
        const size_t before = comparison->methods.count;
        TIN_TRY(add_solvers(context, comparison, criterion, objective));
        /* Only exact solvers were named, and they refuse it: let one say why. */
        if (comparison->methods.count == before)
            return add_method(context, comparison, name, objective,
                              first_given(comparison, TIN_LIST_SOLVER), 1);
    }
    return TIN_OK;
}

/* A solver that was asked for and has no row gets build's refusal, not silence. */
static tin_status check_solvers_are_used(tin_context *context, const tin_comparison *comparison)
{
    const tin_list *solvers = &comparison->lists[TIN_LIST_SOLVER];
    for (size_t index = 0; index < solvers->count; index++) {
        const char *solver = solvers->items[index].word;
        bool is_used = false;
        for (size_t row = 0; row < comparison->methods.count; row++) {
            const tin_optimize_options *method = &comparison->methods.items[row];
            is_used |= tin_criterion_has_cost(method->criterion) &&
                       strcmp(tin_solver_name(method->solver, NULL), solver) == 0;
        }
        const tin_optimize_options *first = comparison->methods.items;
        tin_optimize_options refused;
        if (!is_used)
            return tin_optimize_choose(context, first->criterion->name,
                                       first_given(comparison, TIN_LIST_OBJECTIVE), solver, 1, NAN,
                                       &refused);
    }
    return TIN_OK;
}

/* So do orders and objectives, where no method takes any of them. */
static tin_status check_lists_are_used(tin_context *context, const tin_comparison *comparison)
{
    const tin_optimize_options *exact = NULL;
    for (size_t row = 0; row < comparison->methods.count; row++) {
        const tin_optimize_options *method = &comparison->methods.items[row];
        if (!tin_criterion_has_cost(method->criterion))
            continue;
        if (!tin_solver_is_exact(method->solver) ||
            has_order_one(list_of(comparison, TIN_LIST_ORDER)))
            return TIN_OK;
        exact = method;
    }
    const tin_optimize_options *method = exact ? exact : comparison->methods.items;
    tin_optimize_options refused;
    return tin_optimize_choose(
        context, method->criterion->name, first_given(comparison, TIN_LIST_OBJECTIVE),
        first_given(comparison, TIN_LIST_SOLVER), first_given_order(comparison), NAN, &refused);
}

tin_status tin_comparison_create(tin_context *context, const char *const *lists,
                                 const tin_build_options *building, tin_comparison *comparison)
{
    tin_build_options *shared = &comparison->shared;
    TIN_TRY(tin_import_build_options(context, building, shared));
    TIN_TRY(tin_lists_read(context, lists, shared, comparison->lists));
    comparison->buffer_percent = shared->boundary_buffer;
    shared->criterion = shared->objective = shared->solver = NULL;
    shared->order = -1;
    shared->boundary_buffer = NAN;
    for (tin_list_kind kind = 0; kind < TIN_LIST_KINDS; kind++) {
        if (PROTOCOL[kind])
            TIN_TRY(tin_list_parse(context, kind, PROTOCOL[kind], &comparison->protocol[kind]));
    }
    const tin_list *criteria = list_of(comparison, TIN_LIST_CRITERION);
    for (size_t index = 0; index < criteria->count; index++)
        TIN_TRY(add_criterion(context, comparison, criteria->items[index].word));
    TIN_TRY(check_solvers_are_used(context, comparison));
    return check_lists_are_used(context, comparison);
}

void tin_comparison_free(tin_comparison *comparison)
{
    for (int kind = 0; kind < TIN_LIST_KINDS; kind++) {
        tin_free(comparison->lists[kind].items);
        tin_free(comparison->protocol[kind].items);
    }
    tin_free(comparison->methods.items);
    *comparison = (tin_comparison){0};
}

static bool is_selection(const char *word, tin_selection selection)
{
    return strcmp(word, tin_option_choice("select", selection, NULL)) == 0;
}

static bool has_error_target(const tin_comparison *comparison)
{
    return is_given(comparison, TIN_LIST_MAX_ERROR) || is_given(comparison, TIN_LIST_RMSE);
}

static const char *default_selection(const tin_comparison *comparison, bool is_raster)
{
    const bool thins_points = !is_raster && is_given(comparison, TIN_LIST_VERTICES);
    if (has_error_target(comparison) || thins_points)
        return "greedy";
    return is_raster ? "vip" : "all";
}

/* In a list of selections, each takes the options that are its own. A lone one takes them all, and
 * so refuses what does not suit it, as build would. */
static tin_build_options options_for(const tin_comparison *comparison, const char *select)
{
    tin_build_options options = comparison->shared;
    options.select = select;
    const tin_list *selections = &comparison->lists[TIN_LIST_SELECT];
    for (size_t index = 0; index < selections->count; index++) {
        if (is_selection(selections->items[index].word, TIN_SELECT_REFINE) &&
            !is_selection(select, TIN_SELECT_REFINE)) {
            options.effort = NULL;
            options.max_aspect = NAN;
            options.fit_heights = 0;
        }
    }
    if (selections->count == 1 && is_selection(select, TIN_SELECT_REFINE)) {
        options.criterion = first_given(comparison, TIN_LIST_CRITERION);
        options.objective = first_given(comparison, TIN_LIST_OBJECTIVE);
        options.solver = first_given(comparison, TIN_LIST_SOLVER);
        options.order = first_given_order(comparison);
    }
    return options;
}

static tin_length length_at(const tin_list *list, size_t turn)
{
    const tin_list_item item = tin_list_at(list, turn);
    return (tin_length){item.number, item.word};
}

static tin_status fit_plan(tin_context *context, const tin_comparison *comparison,
                           const tin_source_info *source, tin_build_options options, tin_plan *plan)
{
    /* For points, the count is how many are held out. */
    if (!source->is_raster && options.checkpoints > 0)
        options.checkpoints = -1;
    TIN_TRY(tin_plan_create(context, &options, plan));
    TIN_TRY(tin_plan_require_whole(context, plan));
    TIN_TRY(tin_plan_fit(context, source, plan));
    const tin_list *criteria = list_of(comparison, TIN_LIST_CRITERION);
    for (size_t index = 0; plan->selection != TIN_SELECT_REFINE && index < criteria->count;
         index++) {
        tin_plan checked;
        options.criterion = criteria->items[index].word;
        TIN_TRY(tin_plan_create(context, &options, &checked));
        TIN_TRY(tin_plan_fit(context, source, &checked));
    }
    return TIN_OK;
}

static tin_status add_studies(tin_context *context, const tin_comparison *comparison,
                              const tin_source_info *source, const char *select,
                              tin_study_array *studies)
{
    static const tin_list none = {0};
    const bool takes_all = is_selection(select, TIN_SELECT_ALL);
    const bool has_targets = !takes_all || comparison->lists[TIN_LIST_SELECT].count <= 1;
    const bool is_protocol =
        !takes_all && !has_error_target(comparison) && !is_given(comparison, TIN_LIST_VERTICES);
    const tin_list *lists = is_protocol ? comparison->protocol : comparison->lists;
    const tin_list *budgets = has_targets ? &lists[TIN_LIST_VERTICES] : &none;
    const tin_list *max_errors = has_targets ? &lists[TIN_LIST_MAX_ERROR] : &none;
    const tin_list *rmses = has_targets ? &lists[TIN_LIST_RMSE] : &none;
    const size_t per_budget = tin_list_turns(max_errors) * tin_list_turns(rmses);
    const size_t targets = tin_list_turns(budgets) * per_budget;
    if ((double)(studies->count + targets) * (double)comparison->methods.count > MAX_ROWS)
        return tin_fail(context, TIN_ERROR_USAGE,
                        "the lists make more than %d rows for one terrain; shorten them", MAX_ROWS);

    tin_build_options options = options_for(comparison, select);
    for (size_t target = 0; target < targets; target++) {
        const tin_list_item budget = tin_list_at(budgets, target / per_budget);
        options.vertices = budget.word || isnan(budget.number) ? -1 : (int64_t)budget.number;
        options.vertex_percent = budget.word ? budget.number : NAN;
        options.max_error = length_at(max_errors, target % per_budget / tin_list_turns(rmses));
        options.rmse = length_at(rmses, target % tin_list_turns(rmses));
        tin_study study = {.target = takes_all ? SIZE_MAX : target,
                           .outline_percent = is_protocol ? budgets->items[0].number : NAN};
        TIN_TRY(fit_plan(context, comparison, source, options, &study.plan));
        TIN_TRY(TIN_ARRAY_PUSH(context, studies, study));
    }
    return TIN_OK;
}

tin_status tin_comparison_studies(tin_context *context, const tin_comparison *comparison,
                                  const tin_source_info *source, tin_study_array *studies)
{
    const tin_list *selections = &comparison->lists[TIN_LIST_SELECT];
    if (selections->count == 0)
        return add_studies(context, comparison, source,
                           default_selection(comparison, source->is_raster), studies);
    for (size_t index = 0; index < selections->count; index++)
        TIN_TRY(add_studies(context, comparison, source, selections->items[index].word, studies));
    return TIN_OK;
}
