#ifndef TIN_GEOM_HULL_H
#define TIN_GEOM_HULL_H

#include "geom/point.h"

/* Fills the empty `corners` with the indices of the convex hull's corners, counter-clockwise from
 * the first in position order. Points along its sides are left out, so collinear input has fewer
 * than three. Needs freeing even after a failure. */
tin_status tin_convex_hull(tin_context *context, const tin_point *points, size_t count,
                           tin_index_array *corners);

#endif
