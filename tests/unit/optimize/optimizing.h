/* What the optimiser's tests share. */
#ifndef TIN_TESTS_OPTIMIZING_H
#define TIN_TESTS_OPTIMIZING_H

#include "mesh/validate.h"
#include "optimize/optimize.h"
#include "support/oracles.h"
#include "support/testing.h"

/* For a Delaunay start, with no buffer. */
static inline tin_optimize_options choose(tin_context *context, const char *criterion,
                                          const char *objective, const char *solver, int64_t order)
{
    tin_optimize_options options;
    assert_ok(context,
              tin_optimize_choose(context, criterion, objective, solver, order, 0, &options));
    options.is_delaunay = true;
    return options;
}

/* Optimises a copy and validates it. `kept`, unless NULL, gets the copy. */
static inline tin_optimize_result optimize_copy(tin_context *context, const tin_surface *start,
                                                tin_optimize_options options, tin_surface *kept)
{
    tin_surface surface = copy_tin(context, start);
    tin_optimize_result result;
    assert_ok(context, tin_optimize(context, &surface, &options, &result));
    assert_ok(context, tin_surface_validate(context, &surface));
    if (kept)
        *kept = surface;
    else
        tin_surface_free(&surface);
    return result;
}

static inline double cost_tolerance(double cost)
{
    return 1e-7 * (1 + fabs(cost));
}

#endif
