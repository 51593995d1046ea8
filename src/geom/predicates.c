/* What the filters leave is mostly ties on lattices, so those have short cuts of their own. */
#include "geom/predicates.h"

#include "geom/expansion.h"

static int sign_of(double value)
{
    return (value > 0) - (value < 0);
}

int tin_orientation_unfiltered(const tin_point *a, const tin_point *b, const tin_point *c)
{
    /* Both products are zero: three points on a row or a column. */
    if ((a->x == c->x || b->y == c->y) && (a->y == c->y || b->x == c->x))
        return 0;
    return sign_of(tin_exact_area(a, b, c));
}

/* Whether p and q are the other two corners of the upright rectangle with this diagonal. */
static bool completes_rectangle(const tin_point *from, const tin_point *to, const tin_point *p,
                                const tin_point *q)
{
    return (p->x == from->x && p->y == to->y && q->x == to->x && q->y == from->y) ||
           (q->x == from->x && q->y == to->y && p->x == to->x && p->y == from->y);
}

#ifdef __SIZEOF_INT128__
__extension__ typedef unsigned __int128 wrapping;
__extension__ typedef __int128 wide;

/* The filter failed, so the determinant is below 2^-48 of the magnitude, which is at most 12 times
 * the fourth power of the longest offset. With offsets below 2^42 that is under 2^124: the terms
 * may wrap around 128 bits, and their sum is still right. */
enum { OFFSET_BITS = 42 };

/* The power of two that brings `largest` just below 2^OFFSET_BITS. */
static double scale_for(double largest)
{
    enum { FRACTION_BITS = 52, BIAS = 1023 };
    uint64_t bits;
    memcpy(&bits, &largest, sizeof bits);
    bits = (2 * BIAS + OFFSET_BITS - 1 - (bits >> FRACTION_BITS)) << FRACTION_BITS;
    double scale;
    memcpy(&scale, &bits, sizeof scale);
    return scale;
}

/* False if the offsets from d are not small whole multiples of one power of two. */
static bool circle_sign_in_integers(const tin_point *const corners[3], const tin_point *d,
                                    int *sign)
{
    double offsets[6];
    double largest = TIN_COORDINATE_MIN;
    bool exact = true;
    for (int i = 0; i < 6; i++) {
        const double to = i < 3 ? corners[i]->x : corners[i - 3]->y;
        const double from = i < 3 ? d->x : d->y;
        offsets[i] = to - from;
        exact &= tin_sum_error(to, -from, offsets[i]) == 0;
        largest = fabs(offsets[i]) > largest ? fabs(offsets[i]) : largest;
    }
    const double scale = scale_for(largest);
    int64_t whole[6];
    for (int i = 0; i < 6; i++) {
        whole[i] = (int64_t)(offsets[i] * scale);
        exact &= (double)whole[i] == offsets[i] * scale;
    }
    if (!exact)
        return false;
    const int64_t *x = whole;
    const int64_t *y = whole + 3;
    wrapping determinant = 0;
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3;
        const int k = (i + 2) % 3;
        determinant += (wrapping)((wide)x[i] * x[i] + (wide)y[i] * y[i]) *
                       (wrapping)((wide)x[j] * y[k] - (wide)y[j] * x[k]);
    }
    *sign = ((wide)determinant > 0) - ((wide)determinant < 0);
    return true;
}
#endif

static int circle_sign(const tin_point *a, const tin_point *b, const tin_point *c,
                       const tin_point *d)
{
    if (completes_rectangle(c, d, a, b) || completes_rectangle(a, d, b, c) ||
        completes_rectangle(b, d, c, a))
        return 0;
#ifdef __SIZEOF_INT128__
    int sign;
    if (circle_sign_in_integers((const tin_point *const[]){a, b, c}, d, &sign))
        return sign;
#endif
    return sign_of(tin_exact_circle(a, b, c, d));
}

/* Every point is lifted a little above the paraboloid, each vastly more than those before it in
 * position order. No three points of a circle are collinear, so the last one always decides. */
static bool break_tie(const tin_point *a, const tin_point *b, const tin_point *c,
                      const tin_point *d)
{
    const tin_point *last = tin_position_precedes(a, b) ? b : a;
    last = tin_position_precedes(last, c) ? c : last;
    if (!tin_position_precedes(d, last))
        return false;
    /* Raising a corner raises the triangle's plane on that corner's side of the opposite edge. */
    return tin_orientation(last == a ? d : a, last == b ? d : b, last == c ? d : c) > 0;
}

bool tin_in_circle_unfiltered(const tin_point *a, const tin_point *b, const tin_point *c,
                              const tin_point *d)
{
    const int sign = circle_sign(a, b, c, d);
    return sign != 0 ? sign > 0 : break_tie(a, b, c, d);
}
