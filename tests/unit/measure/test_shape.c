#include "measure/shape.h"
#include "support/testing.h"

static void aspect_is_length_over_height_less_the_equilateral(void **state)
{
    (void)state;
    const double equilateral = 2 / sqrt(3);
    tin_point points[] = {{0, 0, 5}, {2, 0, 0}, {1, sqrt(3), 9}, {1, -0.1, 0}, {4, 0, 0}};
    assert_near(tin_aspect(&points[0], &points[1], &points[2]), 0, 1e-15);
    assert_true(isinf(tin_aspect(&points[0], &points[1], &points[4])));

    const tin_surface surface = {
        .mesh = {.origin = (uint32_t[]){0, 1, 2, 0, 3, 1}, .triangle_count = 2},
        .vertices.items = points};
    assert_near(tin_measure_shape(&surface, NULL).aspect_max, 20 - equilateral, 1e-12);
    assert_near(tin_measure_shape(&surface, NULL).aspect_mean, (20 - equilateral) / 2, 1e-12);
    assert_near(tin_measure_shape(&surface, (bool[]){false, true}).aspect_max, 0, 1e-15);
    assert_true(isnan(tin_measure_shape(&surface, (bool[]){true, true}).aspect_mean));
    assert_int_equal(tin_count_slivers(&surface, 18), 1);
    assert_int_equal(tin_count_slivers(&surface, 19), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(aspect_is_length_over_height_less_the_equilateral),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
