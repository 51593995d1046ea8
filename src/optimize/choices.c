/* From a user's words to options: names, defaults, and the combinations that make no sense. */
#include <math.h>
#include <stdio.h>

#include "optimize/optimize.h"

enum { DEFAULT_ORDER = 3, DEFAULT_BUFFER_PERCENT = 5 };

typedef const char *const named_choice[2];

static const named_choice OBJECTIVES[] = {
    [TIN_OBJECTIVE_MAX] = {"max", "minimise the worst cost"},
    [TIN_OBJECTIVE_SUM] = {"sum", "minimise the total cost"},
};

static const named_choice SOLVERS[] = {
    [TIN_SOLVER_LOP] = {"lop", "improving flips from the Delaunay triangulation"},
    [TIN_SOLVER_LOP_INCREMENTAL] = {"lop-inc", "the same, raising the order one at a time"},
    [TIN_SOLVER_EXACT] = {"exact", "the best of order 1, with no needless flip"},
    [TIN_SOLVER_EXACT_KLS] = {"exact-kls",
                              "the best of order 1, with no regard for Delaunay edges"},
};

static const char *name_at(const named_choice *choices, size_t count, size_t index,
                           const char **help)
{
    if (index >= count)
        return NULL;
    if (help)
        *help = choices[index][1];
    return choices[index][0];
}

const char *tin_objective_name(size_t index, const char **help)
{
    return name_at(OBJECTIVES, TIN_COUNT_OF(OBJECTIVES), index, help);
}

const char *tin_solver_name(size_t index, const char **help)
{
    return name_at(SOLVERS, TIN_COUNT_OF(SOLVERS), index, help);
}

static const char *criterion_name(size_t index, const char **help)
{
    (void)help;
    return tin_criterion_at(index) ? tin_criterion_at(index)->name : NULL;
}

/* A NULL word is the first choice. */
static tin_status find(tin_context *context, const char *option, const char *word,
                       const char *(*name_of)(size_t, const char **), size_t *index)
{
    char names[128] = "";
    for (*index = 0; name_of(*index, NULL); ++*index) {
        const char *name = name_of(*index, NULL);
        if (!word || strcmp(word, name) == 0)
            return TIN_OK;
        const size_t used = strlen(names);
        snprintf(names + used, sizeof names - used, "%s%s", used > 0 ? ", " : "", name);
    }
    return tin_fail(context, TIN_ERROR_USAGE, "--%s: '%s' is not one of %s", option, word, names);
}

static tin_status check_exact(tin_context *context, const tin_optimize_options *options)
{
    const char *solver = tin_solver_name(options->solver, NULL);
    const tin_criterion *criterion = options->criterion;
    if (criterion->kind != TIN_COST_PER_EDGE)
        return tin_fail(context, TIN_ERROR_USAGE,
                        "--solver %s solves for the costs of edges, which two choices of diagonal "
                        "decide, but %s is a cost of %s; use --solver lop",
                        solver, criterion->name,
                        criterion->kind == TIN_COST_PER_VERTEX ? "vertices" : "triangles");
    if (options->objective != TIN_OBJECTIVE_MAX)
        return tin_fail(context, TIN_ERROR_USAGE,
                        "--solver %s searches for a threshold that no edge passes, and a sum has "
                        "none; use --objective max or --solver lop",
                        solver);
    if (options->order != 1)
        return tin_fail(context, TIN_ERROR_USAGE,
                        "--solver %s works at order 1 only; drop --order, or use --solver lop",
                        solver);
    return TIN_OK;
}

/* type-o takes any order and buffer, and ignores them. */
static tin_status check_without_cost(tin_context *context, const tin_criterion *criterion,
                                     const char *objective, const char *solver, int64_t order)
{
    const char *option = objective ? "objective" : solver ? "solver" : NULL;
    if (criterion->kind == TIN_COST_TYPE_O && option)
        return tin_fail(context, TIN_ERROR_USAGE,
                        "--criterion type-o is a condition with its own swaps, not a cost to "
                        "minimise; drop --%s",
                        option);
    if (criterion->kind == TIN_COST_NONE && (option || order >= 0))
        return tin_fail(
            context, TIN_ERROR_USAGE,
            "--%s needs something to optimise; add a criterion, such as --criterion abn",
            option ? option : "order");
    return TIN_OK;
}

static tin_status find_names(tin_context *context, const char *criterion, const char *objective,
                             const char *solver, tin_optimize_options *options)
{
    size_t index;
    TIN_TRY(find(context, "criterion", criterion, criterion_name, &index));
    options->criterion = tin_criterion_at(index);
    TIN_TRY(find(context, "objective", objective, tin_objective_name, &index));
    const bool is_error = options->criterion->kind == TIN_COST_PER_TRIANGLE;
    options->objective = !objective && is_error ? TIN_OBJECTIVE_SUM : (tin_objective)index;
    TIN_TRY(find(context, "solver", solver, tin_solver_name, &index));
    options->solver = (tin_solver)index;
    return TIN_OK;
}

tin_status tin_optimize_choose(tin_context *context, const char *criterion, const char *objective,
                               const char *solver, int64_t order, double buffer_percent,
                               tin_optimize_options *options)
{
    *options = (tin_optimize_options){.max_error = NAN};
    TIN_TRY(find_names(context, criterion, objective, solver, options));
    if (buffer_percent > 100)
        return tin_fail(context, TIN_ERROR_USAGE,
                        "--boundary-buffer is a percentage of the vertices; give 0 to 100");
    if (buffer_percent >= 0 && options->criterion->kind != TIN_COST_TYPE_O)
        options->buffer_percent = buffer_percent;
    if (!tin_criterion_has_cost(options->criterion)) {
        options->order = TIN_ORDER_ANY;
        return check_without_cost(context, options->criterion, objective, solver, order);
    }
    if (!(buffer_percent >= 0) && options->objective == TIN_OBJECTIVE_MAX)
        options->buffer_percent = DEFAULT_BUFFER_PERCENT;
    const bool is_exact = tin_solver_is_exact(options->solver);
    if (order < 0)
        order = is_exact ? 1 : DEFAULT_ORDER;
    options->order = order >= INT32_MAX ? TIN_ORDER_ANY : (uint32_t)order;
    return is_exact ? check_exact(context, options) : TIN_OK;
}
