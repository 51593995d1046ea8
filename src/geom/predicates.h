/* Exact signs of the two plane predicates, on x and y alone. Each is evaluated in doubles first,
 * and again exactly only when rounding could have changed the sign. */
#ifndef TIN_GEOM_PREDICATES_H
#define TIN_GEOM_PREDICATES_H

#include <math.h>

#include "geom/point.h"

/* A coordinate must be zero or have a magnitude in this range, where no product of four differences
 * overflows or underflows. */
#define TIN_COORDINATE_MIN 1e-50
#define TIN_COORDINATE_MAX 1e50

static inline bool tin_coordinate_is_exact(double coordinate)
{
    const double size = fabs(coordinate);
    return (size >= TIN_COORDINATE_MIN && size <= TIN_COORDINATE_MAX) || size == 0;
}

static inline bool tin_same_position(const tin_point *a, const tin_point *b)
{
    return a->x == b->x && a->y == b->y;
}

/* The order of positions: by x, then by y. */
static inline bool tin_position_precedes(const tin_point *a, const tin_point *b)
{
    return a->x < b->x || (a->x == b->x && a->y < b->y);
}

/* The slow paths, for the two functions below alone: they rely on the filter having failed. */
int tin_orientation_unfiltered(const tin_point *a, const tin_point *b, const tin_point *c)
    __attribute__((pure));
bool tin_in_circle_unfiltered(const tin_point *a, const tin_point *b, const tin_point *c,
                              const tin_point *d) __attribute__((pure));

/* 1 if a, b, c turn counter-clockwise, -1 if clockwise, 0 if they are collinear. */
static inline int tin_orientation(const tin_point *a, const tin_point *b, const tin_point *c)
{
    const double left = (a->x - c->x) * (b->y - c->y);
    const double right = (a->y - c->y) * (b->x - c->x);
    const double determinant = left - right;
    /* Each product has three roundings of 2^-53. If their signs differ, nothing cancels. */
    if (__builtin_expect(fabs(determinant) > 0x1p-51 * fabs(left + right), 1))
        return determinant > 0 ? 1 : -1;
    return tin_orientation_unfiltered(a, b, c);
}

/* Whether d is inside the circle through the counter-clockwise a, b, c. A point on the circle is
 * decided by a symbolic perturbation that depends on the four positions alone: the last of them in
 * position order counts as just outside the circle through the others. A corner is not inside. */
static inline bool tin_in_circle(const tin_point *a, const tin_point *b, const tin_point *c,
                                 const tin_point *d)
{
    const double ax = a->x - d->x;
    const double ay = a->y - d->y;
    const double bx = b->x - d->x;
    const double by = b->y - d->y;
    const double cx = c->x - d->x;
    const double cy = c->y - d->y;
    const double a_lift = ax * ax + ay * ay;
    const double b_lift = bx * bx + by * by;
    const double c_lift = cx * cx + cy * cy;
    const double determinant =
        a_lift * (bx * cy - by * cx) + b_lift * (cx * ay - cy * ax) + c_lift * (ax * by - ay * bx);
    /* Each term has at most eleven roundings. |bx cy| + |by cx| is at most (b_lift + c_lift) / 2,
     * so the lifts alone bound the terms' magnitudes. */
    const double magnitude = a_lift * b_lift + c_lift * (a_lift + b_lift);
    if (__builtin_expect(fabs(determinant) > 0x1p-49 * magnitude, 1))
        return determinant > 0;
    return tin_in_circle_unfiltered(a, b, c, d);
}

#endif
