#include "delaunay/delaunay.h"
#include "delaunay/order.h"
#include "support/oracles.h"
#include "support/testing.h"

static void assert_orders_agree(tin_context *context, tin_random *random, const tin_surface *start,
                                uint32_t flips)
{
    tin_surface surface = copy_tin(context, start);
    tin_order_counter counter = {0};
    assert_ok(context, tin_order_counter_create(context, &surface, true, &counter));
    scramble(&surface, random, flips);
    for (uint32_t triangle = 0; triangle < surface.mesh.triangle_count; triangle++) {
        const uint32_t *v = &surface.mesh.origin[3 * triangle];
        const uint32_t order = triangle_order_by_brute_force(&surface, start, triangle);
        assert_int_equal(tin_order_of_triangle(&counter, v[0], v[1], v[2], TIN_ORDER_ANY), order);
        assert_int_equal(tin_order_of_triangle(&counter, v[1], v[2], v[0], order), order);
        if (order > 0)
            assert_true(tin_order_of_triangle(&counter, v[2], v[0], v[1], order - 1) >= order);
    }
    tin_order_counter_free(&counter);

    /* As for a TIN from a file, whose Delaunay triangles have to be found again. */
    uint32_t order;
    counter = (tin_order_counter){0};
    assert_ok(context, tin_order_counter_create(context, &surface, false, &counter));
    assert_ok(context, tin_order_of_mesh(context, &counter, &surface.mesh, NULL, &order));
    assert_int_equal(order, order_by_brute_force(&surface, start));
    tin_order_counter_free(&counter);
    tin_surface_free(&surface);
}

static void agrees_with_brute_force_around_holes_and_constraints(void **state)
{
    tin_random random = {1};
    for (uint32_t turn = 0; turn < 80; turn++) {
        tin_surface start = make_tin(*state, &random, varied_recipe(turn, 300));
        assert_orders_agree(*state, &random, &start, turn * turn);
        tin_surface_free(&start);
    }
}

/* Nearly collinear, nearly cocircular, and in clusters of very different sizes. */
static tin_point awkward_point(tin_random *random, uint32_t kind)
{
    const double t = tin_random_unit(random);
    if (kind == 0)
        return (tin_point){32449471 + 100 * t, 5000000 + 37 * t, 0};
    if (kind == 1)
        return (tin_point){cos(7 * t), sin(7 * t), 0};
    const double scale = ldexp(1, -(int)tin_random_below(random, 60));
    return (tin_point){scale * t, scale * tin_random_unit(random), 0};
}

static void is_exact_on_nearly_degenerate_points(void **state)
{
    tin_context *context = *state;
    tin_random random = {2};
    for (uint32_t turn = 0; turn < 9; turn++) {
        tin_surface start = {.frame = tin_frame_of_points(1, 1, 1)};
        for (int point = 0; point < 200; point++)
            assert_ok(context,
                      TIN_ARRAY_PUSH(context, &start.vertices, awkward_point(&random, turn % 3)));
        assert_ok(context, tin_delaunay(context, &start, TIN_INSERT_BY_FLIPS, NULL));
        assert_orders_agree(context, &random, &start, 1000);
        tin_surface_free(&start);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(agrees_with_brute_force_around_holes_and_constraints),
        context_test(is_exact_on_nearly_degenerate_points),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
