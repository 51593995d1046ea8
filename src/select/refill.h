/* The cheapest way to fill the hole that a vertex would leave. */
#ifndef TIN_SELECT_REFILL_H
#define TIN_SELECT_REFILL_H

#include "select/star.h"

/* The part of the hole between ring[i] and ring[j], closed by the chord from j back to i. */
typedef struct {
    double cost, excess;
    tin_facet facet; /* of the triangle on the chord */
    int apex;        /* that triangle's third corner */
} tin_refill_part;

typedef struct {
    double cost;
    tin_refill_part parts[TIN_STAR_MAX_DEGREE + 1][TIN_STAR_MAX_DEGREE + 1];
} tin_refill;

/* False if no filling costs less than the bound, within the draft's tolerance and with no more
 * excess than the star has. The centre must not be fixed. */
bool tin_refill_plan(const tin_draft *draft, const tin_star *star, double cost_bound,
                     tin_refill *refill);

void tin_refill_apply(tin_patch *patch, const tin_star *star, const tin_refill *refill);

#endif
