/* Exact signs of the two plane predicates, on x and y alone. */
#ifndef TIN_GEOM_PREDICATES_H
#define TIN_GEOM_PREDICATES_H

#include "geom/point.h"

/* 1 if a, b, c turn counter-clockwise, -1 if clockwise, 0 if they are collinear. */
int tin_orientation(const tin_point *a, const tin_point *b, const tin_point *c);

/* Whether d is inside the circle through the counter-clockwise a, b, c. A point on the circle is
 * decided by a symbolic perturbation that depends on the four positions alone. */
bool tin_in_circle(const tin_point *a, const tin_point *b, const tin_point *c, const tin_point *d);

#endif
