/* Selections for point files. Both grow `surface`, which comes as tin_domain_of_points made it from
 * the same points, and pass over the points that were clipped off or that a breakline replaced. */
#ifndef TIN_SELECT_POINTS_H
#define TIN_SELECT_POINTS_H

#include "select/adaptive.h"

/* Appends every point to the vertices; tin_delaunay_rebuild then triangulates them. Without
 * breaklines or a clip, tin_delaunay alone gives the same triangles. */
tin_status tin_select_all_points(tin_context *context, const tin_point_array *points,
                                 tin_surface *surface);

/* Inserts the point with the largest error until a target is reached or no error is left, and
 * leaves a constrained Delaunay triangulation. Errors are those at the points left out, which the
 * empty `dropped` gets. It needs freeing even after a failure. */
tin_status tin_thin_points(tin_context *context, const tin_point_array *points,
                           const tin_select_targets *targets, tin_surface *surface,
                           tin_point_array *dropped);

#endif
