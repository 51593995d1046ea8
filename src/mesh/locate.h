/* Point location on a finished surface of any shape: holes, islands and concave outlines. */
#ifndef TIN_MESH_LOCATE_H
#define TIN_MESH_LOCATE_H

#include "geom/box.h"
#include "mesh/surface.h"

enum { TIN_LOCATOR_LEVELS = 12 };

/* A packed tree of boxes over the triangles. The surface must outlive it unchanged. Queries are
 * safe from any number of threads. All zeros is an empty one. */
typedef struct {
    const tin_surface *surface;
    uint32_t *triangles; /* in Hilbert order */
    tin_box *boxes;      /* level by level, from the leaves up */
    uint32_t level_start[TIN_LOCATOR_LEVELS + 1];
    int levels;
} tin_locator;

/* Needs freeing even after a failure. */
tin_status tin_locator_create(tin_context *context, const tin_surface *surface,
                              tin_locator *locator);
void tin_locator_free(tin_locator *locator);

/* A triangle that holds the point, its edges included, or TIN_NONE. */
uint32_t tin_locate(const tin_locator *locator, const tin_point *point);

/* The surface's height at a plan position. Outside, it is that of the nearest point within `reach`
 * plan units, or else NaN. */
double tin_locator_height(const tin_locator *locator, const tin_point *point, double reach);

/* The height of a triangle at a position within it; at a corner, exactly that corner's. */
double tin_triangle_height(const tin_surface *surface, uint32_t triangle, const tin_point *point);

/* Returns true to end the search. */
typedef bool (*tin_triangle_visitor)(void *data, uint32_t triangle);

/* Visits every triangle that touches the segment, and some near it. Returns the one that ended the
 * search, or TIN_NONE. */
uint32_t tin_locator_visit_segment(const tin_locator *locator, const tin_point *from,
                                   const tin_point *to, tin_triangle_visitor visit, void *data);

#endif
