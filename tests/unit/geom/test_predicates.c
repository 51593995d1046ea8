#include <stdlib.h>

#include "geom/expansion.h"
#include "geom/predicates.h"
#include "support/exact.h"
#include "support/meshes.h"
#include "support/testing.h"

/* Up to two representable numbers away. */
static double nudge(tin_random *random, double value)
{
    const int steps = (int)tin_random_below(random, 5) - 2;
    for (int i = 0; i < abs(steps) && value != 0; i++)
        value = nextafter(value, steps * (double)INFINITY);
    return value;
}

/* From near the bottom of the predicates' range to near its top. */
static double random_scale(tin_random *random)
{
    return ldexp(1, (int)tin_random_below(random, 240) - 110);
}

static void orientation_agrees_with_rationals_near_a_line(void **state)
{
    (void)state;
    tin_random random = {1};
    int misled = 0;
    int collinear = 0;
    for (int turn = 0; turn < 60000; turn++) {
        const double scale = random_scale(&random);
        const double offset = turn % 3 ? 0.5 : 32449471;
        const double slope = turn % 2 ? 1 : tin_random_unit(&random);
        tin_point p[3];
        for (int i = 0; i < 3; i++) {
            const double along = ldexp(tin_random_unit(&random), 3 * i);
            p[i] = (tin_point){nudge(&random, scale * (offset + along)),
                               nudge(&random, scale * (offset + slope * along)), 0};
        }
        const double area = rational_area(&p[0], &p[1], &p[2]);
        const int sign = (area > 0) - (area < 0);
        assert_int_equal(tin_orientation(&p[0], &p[1], &p[2]), sign);
        assert_int_equal(tin_orientation(&p[1], &p[2], &p[0]), sign);
        assert_int_equal(tin_orientation(&p[0], &p[2], &p[1]), -sign);
        assert_near(tin_exact_area(&p[0], &p[1], &p[2]), area, 1e-15 * fabs(area));
        const double rounded =
            (p[0].x - p[2].x) * (p[1].y - p[2].y) - (p[0].y - p[2].y) * (p[1].x - p[2].x);
        misled += (rounded > 0) - (rounded < 0) != sign;
        collinear += sign == 0;
    }
    /* The cases are hard ones. */
    assert_true(misled > 1000 && collinear > 100);
}

/* Returns the exact sign. The first three are put in counter-clockwise order. */
static int assert_circle_agrees(tin_point p[4])
{
    const int turn = rational_orientation(&p[0], &p[1], &p[2]);
    if (turn == 0)
        return 1;
    const tin_point *b = &p[turn > 0 ? 1 : 2];
    const tin_point *c = &p[turn > 0 ? 2 : 1];
    const int sign = rational_circle(&p[0], b, c, &p[3]);
    const double value = tin_exact_circle(&p[0], b, c, &p[3]);
    assert_int_equal((value > 0) - (value < 0), sign);
    if (sign != 0) {
        assert_int_equal(tin_in_circle(&p[0], b, c, &p[3]), sign > 0);
        assert_int_equal(tin_in_circle(c, &p[0], b, &p[3]), sign > 0);
    }
    return sign;
}

static void in_circle_agrees_with_rationals_near_a_circle(void **state)
{
    (void)state;
    tin_random random = {2};
    for (int turn = 0; turn < 30000; turn++) {
        const double scale = random_scale(&random);
        const double centre = ldexp(turn % 4, 8 * (turn % 4));
        const double arc = turn % 5 ? 2 * M_PI : 1e-5;
        tin_point p[4];
        for (int i = 0; i < 4; i++) {
            const double angle = 1 + arc * tin_random_unit(&random);
            p[i] = (tin_point){nudge(&random, scale * (centre + cos(angle))),
                               nudge(&random, scale * (centre + sin(angle))), 0};
        }
        (void)assert_circle_agrees(p);
    }
}

/* One of the 36 points with whole coordinates on the circle of radius 65. */
static tin_point on_circle(size_t index)
{
    static const double QUARTER[9][2] = {{65, 0},  {63, 16}, {60, 25}, {56, 33}, {52, 39},
                                         {39, 52}, {33, 56}, {25, 60}, {16, 63}};
    tin_point point = {QUARTER[index % 9][0], QUARTER[index % 9][1], 0};
    for (size_t quarter = 0; quarter < index / 9; quarter++)
        point = (tin_point){0 - point.y, point.x, 0};
    return point;
}

/* Offsets of up to 51 bits, on both sides of the limit of the short cut through integers. */
static void in_circle_agrees_with_rationals_on_large_integers(void **state)
{
    (void)state;
    tin_random random = {3};
    int ties = 0;
    for (int turn = 0; turn < 30000; turn++) {
        const double size = 1 + floor(ldexp(tin_random_unit(&random), turn % 45));
        tin_point p[4];
        for (int i = 0; i < 4; i++) {
            const tin_point unit = on_circle(tin_random_below(&random, 36));
            p[i] = (tin_point){size * unit.x + (tin_random_below(&random, 6) == 0),
                               size * unit.y - (tin_random_below(&random, 6) == 0), 0};
        }
        ties += assert_circle_agrees(p) == 0;
    }
    assert_true(ties > 3000);
}

static void in_circle_agrees_with_rationals_on_mixed_magnitudes(void **state)
{
    tin_random random = {4};
    for (point_kind kind = 0; kind < POINT_KINDS; kind++) {
        for (int turn = 0; turn < 2000; turn++) {
            tin_surface four = make_points(*state, &random, kind, 4);
            (void)assert_circle_agrees(four.vertices.items);
            tin_surface_free(&four);
        }
    }
    const double ends[] = {0, TIN_COORDINATE_MIN, nextafter(TIN_COORDINATE_MIN, 1),
                           -TIN_COORDINATE_MAX, TIN_COORDINATE_MAX};
    for (int turn = 0; turn < 4000; turn++) {
        tin_point p[4];
        for (int i = 0; i < 4; i++)
            p[i] = (tin_point){ends[tin_random_below(&random, turn % 2 ? 3 : 5)],
                               ends[tin_random_below(&random, turn % 2 ? 3 : 5)], 0};
        assert_int_equal(tin_orientation(&p[0], &p[1], &p[2]),
                         rational_orientation(&p[0], &p[1], &p[2]));
        (void)assert_circle_agrees(p);
    }
}

/* The corners are cocircular and counter-clockwise. Of the two diagonals, the one that avoids the
 * last corner in position order is Delaunay, from whichever side and corner that is asked. */
static void assert_tie_is_broken_by_position(const tin_point p[4])
{
    size_t last = 0;
    for (size_t i = 1; i < 4; i++)
        last = p[i].x > p[last].x || (p[i].x == p[last].x && p[i].y > p[last].y) ? i : last;
    for (size_t d = 0; d < 4; d++) {
        const bool diagonal_has_last = (d + last) % 2 == 1;
        for (size_t first = 0; first < 3; first++) {
            const tin_point *a = &p[(d + 1 + first) % 4];
            const tin_point *b = &p[(d + 1 + (first + 1) % 3) % 4];
            const tin_point *c = &p[(d + 1 + (first + 2) % 3) % 4];
            assert_int_equal(rational_circle(a, b, c, &p[d]), 0);
            assert_int_equal(tin_in_circle(a, b, c, &p[d]), diagonal_has_last);
            const tin_point corner = {a->x, a->y, a->z + 1};
            assert_false(tin_in_circle(a, b, c, &corner));
        }
    }
}

static void ties_depend_on_position_alone(void **state)
{
    (void)state;
    tin_random random = {5};
    for (int turn = 0; turn < 2000; turn++) {
        const double west = tin_random_unit(&random);
        const double south = 1e6 * tin_random_unit(&random);
        const tin_point rectangle[4] = {
            {west, south, 1}, {7 * west, south, 2}, {7 * west, 2e6, 3}, {west, 2e6, 4}};
        assert_tie_is_broken_by_position(rectangle);

        tin_point p[4];
        size_t index = tin_random_below(&random, 36);
        for (int i = 0; i < 4; i++) {
            index = (index + 1 + tin_random_below(&random, 9)) % 36;
            p[i] = on_circle(index);
            p[i].x += turn;
            p[i].z = tin_random_unit(&random);
        }
        assert_tie_is_broken_by_position(p);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(orientation_agrees_with_rationals_near_a_line),
        cmocka_unit_test(in_circle_agrees_with_rationals_near_a_circle),
        cmocka_unit_test(in_circle_agrees_with_rationals_on_large_integers),
        context_test(in_circle_agrees_with_rationals_on_mixed_magnitudes),
        cmocka_unit_test(ties_depend_on_position_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
