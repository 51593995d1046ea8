/* Rounded arithmetic on segments and triangles. Decisions belong to predicates.h. */
#ifndef TIN_GEOM_SEGMENT_H
#define TIN_GEOM_SEGMENT_H

#include <math.h>

#include "geom/point.h"

static inline double tin_plan_distance(const tin_point *a, const tin_point *b)
{
    return sqrt((b->x - a->x) * (b->x - a->x) + (b->y - a->y) * (b->y - a->y));
}

/* Twice the signed plan area. */
static inline double tin_plan_cross(const tin_point *a, const tin_point *b, const tin_point *c)
{
    return (b->x - a->x) * (c->y - a->y) - (b->y - a->y) * (c->x - a->x);
}

/* The point that share of the way from a to b, with its height. */
static inline tin_point tin_segment_point(const tin_point *a, const tin_point *b, double share)
{
    return (tin_point){a->x + share * (b->x - a->x), a->y + share * (b->y - a->y),
                       a->z + share * (b->z - a->z)};
}

/* The point of a segment that is nearest in the plan, with the segment's height. */
static inline tin_point tin_segment_nearest(const tin_point *a, const tin_point *b,
                                            const tin_point *point)
{
    const double x = b->x - a->x;
    const double y = b->y - a->y;
    const double share = ((point->x - a->x) * x + (point->y - a->y) * y) / (x * x + y * y);
    if (!(share > 0))
        return *a;
    return share >= 1 ? *b : tin_segment_point(a, b, share);
}

static inline double tin_segment_distance(const tin_point *a, const tin_point *b,
                                          const tin_point *point)
{
    const tin_point nearest = tin_segment_nearest(a, b, point);
    return tin_plan_distance(&nearest, point);
}

#endif
