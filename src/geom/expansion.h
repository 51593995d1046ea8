/* Exact determinants by floating-point expansions (Priest; Shewchuk): the predicates' last resort.
 */
#ifndef TIN_GEOM_EXPANSION_H
#define TIN_GEOM_EXPANSION_H

#include "geom/point.h"

/* What rounding took from `sum`, the computed a + b (Knuth). */
static inline double tin_sum_error(double a, double b, double sum)
{
    const double b_part = sum - a;
    return (a - (sum - b_part)) + (b - b_part);
}

/* Twice the signed area of a, b, c, right to the last few bits however thin the triangle is. */
double tin_exact_area(const tin_point *a, const tin_point *b, const tin_point *c);

/* Positive if d is inside the circle through the counter-clockwise a, b, c; zero on it. */
double tin_exact_circle(const tin_point *a, const tin_point *b, const tin_point *c,
                        const tin_point *d);

#endif
