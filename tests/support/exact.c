#include "support/exact.h"

#include <gmp.h>

typedef struct {
    mpq_t x, y;
} offset;

static void offset_init(offset *result, const tin_point *point, const tin_point *origin)
{
    mpq_t base;
    mpq_inits(result->x, result->y, base, NULL);
    mpq_set_d(result->x, point->x);
    mpq_set_d(base, origin->x);
    mpq_sub(result->x, result->x, base);
    mpq_set_d(result->y, point->y);
    mpq_set_d(base, origin->y);
    mpq_sub(result->y, result->y, base);
    mpq_clear(base);
}

static void cross(mpq_t result, const offset *a, const offset *b)
{
    mpq_t product;
    mpq_init(product);
    mpq_mul(result, a->x, b->y);
    mpq_mul(product, a->y, b->x);
    mpq_sub(result, result, product);
    mpq_clear(product);
}

double rational_area(const tin_point *a, const tin_point *b, const tin_point *c)
{
    offset ab;
    offset ac;
    mpq_t area;
    mpq_init(area);
    offset_init(&ab, b, a);
    offset_init(&ac, c, a);
    cross(area, &ab, &ac);
    const double rounded = mpq_get_d(area);
    mpq_clears(ab.x, ab.y, ac.x, ac.y, area, NULL);
    return rounded;
}

/* Within the predicates' range, no area is small enough to round to zero. */
int rational_orientation(const tin_point *a, const tin_point *b, const tin_point *c)
{
    const double area = rational_area(a, b, c);
    return (area > 0) - (area < 0);
}

int rational_circle(const tin_point *a, const tin_point *b, const tin_point *c, const tin_point *d)
{
    offset rows[3];
    offset_init(&rows[0], a, d);
    offset_init(&rows[1], b, d);
    offset_init(&rows[2], c, d);
    mpq_t sum;
    mpq_t lift;
    mpq_t term;
    mpq_inits(sum, lift, term, NULL);
    for (int i = 0; i < 3; i++) {
        mpq_mul(lift, rows[i].x, rows[i].x);
        mpq_mul(term, rows[i].y, rows[i].y);
        mpq_add(lift, lift, term);
        cross(term, &rows[(i + 1) % 3], &rows[(i + 2) % 3]);
        mpq_mul(term, term, lift);
        mpq_add(sum, sum, term);
    }
    const int sign = mpq_sgn(sum);
    for (int i = 0; i < 3; i++)
        mpq_clears(rows[i].x, rows[i].y, NULL);
    mpq_clears(sum, lift, term, NULL);
    return sign;
}
