/* The surface that every selection starts from: the constrained Delaunay triangulation of the
 * outline's corners and of any breaklines. Its vertex count is the least budget that can be met.
 * Errors do not name the input: the caller puts its path in front. */
#ifndef TIN_TERRAIN_DOMAIN_H
#define TIN_TERRAIN_DOMAIN_H

#include "mesh/surface.h"
#include "terrain/grid.h"

/* All zeros is the plain outline. */
typedef struct {
    bool bridge_voids; /* cover the convex hull of the valid cells */

    /* In plan coordinates; either may be NULL. Whatever lies outside the terrain is cut off. */
    const tin_line_set *breaklines;
    const tin_line_set *clip; /* the union of its polygons is kept; their heights are ignored */

    /* The selection's targets, which decide how closely lines without heights are draped. With
     * neither, they follow the terrain exactly. */
    uint32_t vertex_budget; /* 0 for none; a domain that needs more is an error */
    bool budget_is_a_guide; /* a default: a domain that needs more is no error */
    double drape_error;     /* the max error or else the RMSE; 0 or NaN for none */

    bool may_be_empty; /* a window with nothing to cover gives no triangles, not an error */
} tin_domain_settings;

/* `domain` must be empty, and needs freeing even after a failure. Its border edges are
 * constrained; so are breaklines, and those with heights of their own are sealed as well. */
tin_status tin_domain_of_grid(tin_context *context, const tin_grid *grid,
                              const tin_domain_settings *settings, tin_surface *domain);

/* The same for points that have been through tin_points_prepare. The outline is their hull. */
tin_status tin_domain_of_points(tin_context *context, const tin_point_array *points,
                                const tin_frame *frame, const tin_domain_settings *settings,
                                tin_surface *domain);

#endif
