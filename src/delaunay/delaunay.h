/* The Delaunay triangulation of points. Ties are broken by position (see predicates.h), so it is
 * unique. Errors do not name the input: the caller puts its path in front. */
#ifndef TIN_DELAUNAY_DELAUNAY_H
#define TIN_DELAUNAY_DELAUNAY_H

#include "mesh/surface.h"

/* Both give the same triangles. */
typedef enum { TIN_INSERT_BY_FLIPS, TIN_INSERT_BY_CAVITY /* Watson's */ } tin_insertion;

/* Checks that points are within the predicates' range, sorts them spatially, and merges those at
 * one position into the lowest, with a warning if their heights differ. The result does not depend
 * on the order they came in. `merged` may be NULL; it gets the number removed. */
tin_status tin_points_prepare(tin_context *context, tin_point_array *points, size_t *merged);

/* Triangulates the convex hull of `surface->vertices`, which go through tin_points_prepare first
 * and so are renumbered. Any mesh the surface had is replaced. Hull edges are border edges with no
 * other flag. Fails with TIN_ERROR_INPUT for fewer than three points, or collinear ones. */
tin_status tin_delaunay(tin_context *context, tin_surface *surface, tin_insertion method,
                        size_t *merged);

/* That error, for distinct points whose hull has no area. */
tin_status tin_refuse_collinear(tin_context *context, size_t count);

/* Lawson's algorithm: flips free edges until the surface is constrained Delaunay. */
tin_status tin_delaunay_restore(tin_context *context, tin_surface *surface);

#endif
