/* Flips a TIN's edges to lower a criterion, and reports on the result. */
#ifndef TIN_OPTIMIZE_OPTIMIZE_H
#define TIN_OPTIMIZE_OPTIMIZE_H

#include "delaunay/order.h"
#include "measure/shape.h"
#include "optimize/criteria.h"
#include "terrain/grid.h"

typedef enum { TIN_OBJECTIVE_MAX, TIN_OBJECTIVE_SUM } tin_objective;

typedef enum {
    TIN_SOLVER_LOP,
    TIN_SOLVER_LOP_INCREMENTAL,
    TIN_SOLVER_EXACT,
    TIN_SOLVER_EXACT_KLS
} tin_solver;

/* The name at an enum value, or NULL past the last. `help`, unless NULL, gets a description. */
const char *tin_objective_name(size_t index, const char **help);
const char *tin_solver_name(size_t index, const char **help);

static inline bool tin_solver_is_exact(tin_solver solver)
{
    return solver == TIN_SOLVER_EXACT || solver == TIN_SOLVER_EXACT_KLS;
}

typedef struct {
    const tin_criterion *criterion;
    tin_objective objective;
    tin_solver solver;
    uint32_t order;        /* the limit, or TIN_ORDER_ANY */
    double buffer_percent; /* of the vertices */

    /* Whether the mesh is known to be constrained Delaunay; false is always safe, but slower. */
    bool is_delaunay;

    /* What the TIN stands for, borrowed: a raster, or else the points that thinning dropped, in
     * plan coordinates. Needed by the error criterion and by `max_error` alone. */
    const tin_grid *grid;
    const tin_point_array *dropped;
    double max_error; /* no flip raises an error past this; NaN for no limit */
} tin_optimize_options;

/* Turns a user's choices into options, with the defaults where they are NULL, negative or NaN, or
 * gives a usage error that says what to change. Orders from INT32_MAX up are unlimited. The fields
 * from `is_delaunay` on are left for the caller, as false, NULL and NaN. */
tin_status tin_optimize_choose(tin_context *context, const char *criterion, const char *objective,
                               const char *solver, int64_t order, double buffer_percent,
                               tin_optimize_options *options);

/* Everything but `flips` leaves the boundary buffer out. */
typedef struct {
    double before, after; /* NaN without a cost, or if the buffer leaves nothing that has one */
    uint64_t flips;
    uint32_t order;
    uint32_t not_type_o; /* vertices that type-o could not mend; it warns of them too */
    tin_shape shape;
} tin_optimize_result;

/* Changes the mesh alone. With the criterion "none", or "lop" at order 0, it only reports. After a
 * failure the mesh is still valid. */
tin_status tin_optimize(tin_context *context, tin_surface *surface,
                        const tin_optimize_options *options, tin_optimize_result *result);

#endif
