#ifndef TIN_DELAUNAY_VORONOI_H
#define TIN_DELAUNAY_VORONOI_H

#include "geom/box.h"
#include "mesh/surface.h"

/* Gets a vertex's cell: a convex ring, counter-clockwise, whose first point is not repeated. Its
 * points have the vertex's height and last until the call returns. A failure ends the run. */
typedef tin_status (*tin_cell_receiver)(void *data, uint32_t vertex, const tin_point *ring,
                                        size_t count);

/* The Voronoi cells of a surface that tin_delaunay made, in vertex order, clipped to a plan box
 * that holds the vertices: tin_box_of them, for the data's extent. Neighbours share their corners.
 * A cell narrower than the rounding of its coordinates is left out. */
tin_status tin_voronoi_cells(tin_context *context, const tin_surface *delaunay,
                             const tin_box *extent, tin_cell_receiver receive, void *data);

#endif
