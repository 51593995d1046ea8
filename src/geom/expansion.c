#include "geom/expansion.h"

/* An expansion is a sum of non-zero doubles whose bits do not overlap, smallest first. Adding a
 * double lengthens it by one at most, which gives these sizes. */
enum {
    DIFFERENCE_TERMS = 2,
    QUADRATIC_TERMS = 2 * 2 * DIFFERENCE_TERMS * DIFFERENCE_TERMS,
    QUARTIC_TERMS = 3 * 2 * QUADRATIC_TERMS * QUADRATIC_TERMS
};

typedef struct {
    double *terms;
    int count;
} expansion;

typedef struct {
    double x[DIFFERENCE_TERMS], y[DIFFERENCE_TERMS];
} offset;

static void add(expansion *sum, double value)
{
    if (value == 0)
        return;
    int kept = 0;
    for (int i = 0; i < sum->count; i++) {
        const double total = value + sum->terms[i];
        const double error = tin_sum_error(value, sum->terms[i], total);
        if (error != 0)
            sum->terms[kept++] = error;
        value = total;
    }
    if (value != 0)
        sum->terms[kept++] = value;
    sum->count = kept;
}

/* The upper 26 bits, so that products of halves are exact (Veltkamp). */
static double upper_half(double value)
{
    const double spread = value * (0x1p27 + 1);
    return spread - (spread - value);
}

static void add_product(expansion *sum, double a, double b)
{
    const double product = a * b;
    if (product == 0)
        return;
    const double a_high = upper_half(a);
    const double b_high = upper_half(b);
    const double a_low = a - a_high;
    const double b_low = b - b_high;
    add(sum, a_high * b_high - product + a_high * b_low + a_low * b_high + a_low * b_low);
    add(sum, product);
}

static void add_difference_product(expansion *sum, double sign, const double a[DIFFERENCE_TERMS],
                                   const double b[DIFFERENCE_TERMS])
{
    for (int i = 0; i < DIFFERENCE_TERMS; i++)
        for (int j = 0; j < DIFFERENCE_TERMS; j++)
            add_product(sum, sign * a[i], b[j]);
}

static offset offset_from(const tin_point *point, const tin_point *origin)
{
    const double x = point->x - origin->x;
    const double y = point->y - origin->y;
    return (offset){{tin_sum_error(point->x, -origin->x, x), x},
                    {tin_sum_error(point->y, -origin->y, y), y}};
}

static void add_cross_product(expansion *sum, const offset *a, const offset *b)
{
    add_difference_product(sum, 1, a->x, b->y);
    add_difference_product(sum, -1, a->y, b->x);
}

/* Rounding to even keeps the terms from touching, so the largest decides the sign. */
static double value_of(const expansion *sum)
{
    double value = 0;
    for (int i = 0; i < sum->count; i++)
        value += sum->terms[i];
    return value;
}

double tin_exact_area(const tin_point *a, const tin_point *b, const tin_point *c)
{
    const offset ca = offset_from(a, c);
    const offset cb = offset_from(b, c);
    double terms[QUADRATIC_TERMS];
    expansion area = {terms, 0};
    add_cross_product(&area, &ca, &cb);
    return value_of(&area);
}

static void add_lifted_minor(expansion *sum, const offset *a, const offset *b, const offset *c)
{
    double lift_terms[QUADRATIC_TERMS];
    double minor_terms[QUADRATIC_TERMS];
    expansion lift = {lift_terms, 0};
    expansion minor = {minor_terms, 0};
    add_difference_product(&lift, 1, a->x, a->x);
    add_difference_product(&lift, 1, a->y, a->y);
    add_cross_product(&minor, b, c);
    for (int i = 0; i < lift.count; i++)
        for (int j = 0; j < minor.count; j++)
            add_product(sum, lift.terms[i], minor.terms[j]);
}

double tin_exact_circle(const tin_point *a, const tin_point *b, const tin_point *c,
                        const tin_point *d)
{
    const offset da = offset_from(a, d);
    const offset db = offset_from(b, d);
    const offset dc = offset_from(c, d);
    double terms[QUARTIC_TERMS];
    expansion determinant = {terms, 0};
    add_lifted_minor(&determinant, &da, &db, &dc);
    add_lifted_minor(&determinant, &db, &dc, &da);
    add_lifted_minor(&determinant, &dc, &da, &db);
    return value_of(&determinant);
}
