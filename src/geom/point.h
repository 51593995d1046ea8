#ifndef TIN_GEOM_POINT_H
#define TIN_GEOM_POINT_H

#include "base/memory.h"

/* x and y are plan coordinates (see frame.h) unless said otherwise; z is in the input's unit. */
typedef struct {
    double x, y, z;
} tin_point;

typedef TIN_ARRAY(tin_point) tin_point_array;

/* Breaklines, or the rings of clip polygons. A point without a height has NaN for z. */
typedef struct {
    size_t first, count; /* its points; a ring repeats its first point at the end */
    bool is_hole;        /* a ring that is cut out of the last ring before it that is no hole */
} tin_line;

typedef struct {
    tin_point_array points;
    TIN_ARRAY(tin_line) lines;
} tin_line_set;

static inline void tin_line_set_free(tin_line_set *set)
{
    tin_free(set->points.items);
    tin_free(set->lines.items);
    *set = (tin_line_set){0};
}

#endif
