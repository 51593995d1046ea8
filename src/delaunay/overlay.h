/* Lines that may cross, touch and nearly coincide, laid over a surface's constraints. */
#ifndef TIN_DELAUNAY_OVERLAY_H
#define TIN_DELAUNAY_OVERLAY_H

#include "delaunay/region.h"
#include "geom/box.h"
#include "mesh/regions.h"

/* Crossings, and the base's own edges, snap over this share of the tolerance only. */
#define TIN_OVERLAY_FINE_SHARE (1.0 / 64)

typedef struct {
    const tin_surface *base;        /* its vertices and constraints are kept; it may be empty */
    const tin_point_array *anchors; /* more vertices, which do not move either; may be NULL */
    const tin_segment_array *lines; /* sealed ones give their heights to the vertices on them */

    /* In plan units, and no less than the least below. A line's end this near a vertex,
     * a cell's centre or one of the base's edges moves onto it, and lines bend through the vertices
     * that they pass this closely. */
    double tolerance;

    /* Asked once for each part into which the constraints cut the plane. */
    tin_region_test keeps;
    void *data;
} tin_overlay;

/* Thousands of times the rounding of coordinates in the box. */
static inline double tin_overlay_least_tolerance(const tin_box *box)
{
    return 0x1p-40 * fmax(fmax(-box->west, box->east), fmax(-box->south, box->north));
}

/* The places where a line's height disagreed with one already there. */
typedef struct {
    size_t count;
    double largest;
} tin_height_conflicts;

/* Fills the empty `result` with the constrained Delaunay triangulation of the parts kept, which may
 * be none. Vertices that got no height have NaN. It needs freeing even after a failure. */
tin_status tin_overlay_lines(tin_context *context, const tin_overlay *overlay, tin_surface *result,
                             tin_height_conflicts *conflicts);

#endif
