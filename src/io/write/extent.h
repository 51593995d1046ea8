/* Bounds on all three axes. */
#ifndef TIN_IO_WRITE_EXTENT_H
#define TIN_IO_WRITE_EXTENT_H

#include <math.h>

#include "geom/point.h"

typedef struct {
    tin_point low, high;
} tin_extent;

static inline tin_extent tin_extent_empty(void)
{
    return (tin_extent){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
}

static inline void tin_range_add(double *low, double *high, double value)
{
    *low = value < *low ? value : *low;
    *high = value > *high ? value : *high;
}

static inline void tin_extent_add(tin_extent *extent, const tin_point *points, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        tin_range_add(&extent->low.x, &extent->high.x, points[i].x);
        tin_range_add(&extent->low.y, &extent->high.y, points[i].y);
        tin_range_add(&extent->low.z, &extent->high.z, points[i].z);
    }
}

static inline tin_point tin_extent_centre(const tin_extent *extent)
{
    return (tin_point){(extent->low.x + extent->high.x) / 2, (extent->low.y + extent->high.y) / 2,
                       (extent->low.z + extent->high.z) / 2};
}

#endif
