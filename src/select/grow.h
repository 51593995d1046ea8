/* Adds vertices where they are most needed, a round at a time. */
#ifndef TIN_SELECT_GROW_H
#define TIN_SELECT_GROW_H

#include "select/insert.h"

typedef enum {
    TIN_SERVE_WORST_CELL, /* triangles past the draft's limit, the largest error first */
    TIN_SERVE_COST,       /* the same, the largest cost first */
    TIN_SERVE_SLIVERS,    /* slivers, and triangles above the draft's ceiling */
} tin_service;

typedef struct {
    uint32_t vertices; /* stops at this count */
    double total_cost; /* or once the cost is down to this; 0 for never */
    tin_service service;
    tin_insertion insertion;
} tin_growth;

/* Also stops when no triangle is left to serve. */
tin_status tin_draft_grow(tin_draft *draft, const tin_growth *growth);

/* The total cost at which the TIN would have this RMSE, found by publishing and measuring it. Cost
 * counts some border cells twice, and those on sealed edges never. */
tin_status tin_draft_cost_for_rmse(tin_draft *draft, double rmse, double *total_cost);

/* Grows until the measured RMSE is at most this (NaN for never), or stops as tin_draft_grow does.
 */
tin_status tin_draft_grow_to_rmse(tin_draft *draft, const tin_growth *growth, double rmse);

#endif
