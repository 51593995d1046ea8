/* Delaunay order: the number of vertices inside a triangle's circumcircle, seen or hidden behind a
 * hole or a constrained edge. Triangles of the constrained Delaunay triangulation count as 0. */
#ifndef TIN_DELAUNAY_ORDER_H
#define TIN_DELAUNAY_ORDER_H

#include "geom/box_tree.h"
#include "mesh/surface.h"

#define TIN_ORDER_ANY (UINT32_MAX - 1)

/* Stays right while the surface's edges flip, and serves many threads. All zeros is empty. */
typedef struct {
    const tin_point *vertices;
    tin_box_tree tree; /* of the vertices */
    /* The Delaunay triangles, chained by their lowest vertex. */
    uint32_t *corners;
    uint32_t *first_triangle;
    uint32_t *next_triangle;
} tin_order_counter;

/* Borrows the surface's vertices. `is_delaunay` spares finding the constrained Delaunay
 * triangulation. The counter needs freeing even after a failure. */
tin_status tin_order_counter_create(tin_context *context, const tin_surface *surface,
                                    bool is_delaunay, tin_order_counter *counter);
void tin_order_counter_free(tin_order_counter *counter);

/* Of the counter-clockwise a, b, c. Past `limit`, it stops and returns some larger number. */
uint32_t tin_order_of_triangle(const tin_order_counter *counter, uint32_t a, uint32_t b, uint32_t c,
                               uint32_t limit);

/* The largest order in a mesh of the counter's vertices. `left_out` is NULL, or one flag for each
 * triangle. */
tin_status tin_order_of_mesh(tin_context *context, const tin_order_counter *counter,
                             const tin_mesh *mesh, const bool *left_out, uint32_t *order);

#endif
