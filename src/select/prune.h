/* Removes the vertices that are least needed, and refills each hole as well as it can be. */
#ifndef TIN_SELECT_PRUNE_H
#define TIN_SELECT_PRUNE_H

#include "select/polish.h"

/* One round that, after this many sweeps of free wandering, removes every vertex whose hole can be
 * refilled below the draft's ceiling. */
tin_status tin_draft_prune_to_ceiling(tin_draft *draft, int shakes);

typedef struct {
    uint32_t vertices;        /* removes vertices while there are more than this */
    double total_cost;        /* and then while the cost stays below this; 0 for no such goal */
    double pace;              /* the largest share of the vertices that one round removes */
    const tin_polish *polish; /* after each round */
} tin_pruning;

/* Cheapest first. Makes slivers only if nothing else will meet the count. */
tin_status tin_draft_prune(tin_draft *draft, const tin_pruning *pruning);

#endif
