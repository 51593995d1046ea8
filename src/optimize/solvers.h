/* The solvers. `ranked` comes from tin_search_rank_terms and is not empty; they use it up, and
 * `worst` gets the largest cost they leave. */
#ifndef TIN_OPTIMIZE_SOLVERS_H
#define TIN_OPTIMIZE_SOLVERS_H

#include "optimize/search.h"

/* Lawson's optimisation procedure within an order, for each objective. */
tin_status tin_lower_worst_cost(tin_search *search, tin_heap *ranked, double *worst);
tin_status tin_lower_total_cost(tin_search *search);

/* The best of all order-1 triangulations. The mesh must be constrained Delaunay. */
tin_status tin_solve_order_one(tin_search *search, tin_heap *ranked, double *worst);

/* `remaining` gets the number of vertices that no allowed swap can mend. */
tin_status tin_make_type_o(tin_search *search, uint32_t *remaining);

/* The order that the procedure allows at first; the incremental solver raises it as it goes. */
static inline uint32_t tin_first_order_limit(const tin_optimize_options *options)
{
    return options->solver == TIN_SOLVER_LOP_INCREMENTAL && options->order > 1 ? 1 : options->order;
}

/* The order a flip needs, where it matters: 0 once any order is allowed. */
static inline uint32_t tin_order_needed(const tin_search *search, const tin_quad *quad,
                                        uint32_t limit)
{
    return limit == TIN_ORDER_ANY ? 0 : tin_search_flip_order(search, quad, search->options->order);
}

#endif
