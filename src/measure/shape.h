/* Triangle shape. Aspect is the longest edge over the height on it, minus 2/sqrt(3), in plan. */
#ifndef TIN_MEASURE_SHAPE_H
#define TIN_MEASURE_SHAPE_H

#include "mesh/surface.h"

/* No edit makes a triangle thinner than this. Vertices along a draped line are collinear only up to
 * rounding, and a triangle of three of them can turn over when it is put in map coordinates. */
#define TIN_DEGENERATE_ASPECT 1e6

/* NaN where no triangle counts. */
typedef struct {
    double aspect_mean, aspect_max;
    uint64_t triangles; /* that count */
} tin_shape;

/* 0 if equilateral, infinite if the corners are collinear. */
double tin_aspect(const tin_point *a, const tin_point *b, const tin_point *c);

/* `left_out` is NULL, or one flag for each triangle. */
tin_shape tin_measure_shape(const tin_surface *surface, const bool *left_out);

uint64_t tin_count_slivers(const tin_surface *surface, double max_aspect);

#endif
