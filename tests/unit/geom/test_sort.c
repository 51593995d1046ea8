#include "geom/predicates.h"
#include "geom/segment.h"
#include "geom/sort.h"
#include "support/meshes.h"
#include "support/testing.h"

static void the_order_depends_on_positions_alone(void **state)
{
    tin_random random = {1};
    for (uint32_t turn = 0; turn < 6 * POINT_KINDS; turn++) {
        const size_t count = 1 + (size_t)3 * turn * turn;
        tin_surface set = make_points(*state, &random, turn % POINT_KINDS, count);
        tin_point *points = set.vertices.items;
        tin_surface other = list_points(*state, points, count);
        shuffle_points(&random, &other.vertices);
        assert_ok(*state, tin_spatial_sort(*state, points, count));
        assert_ok(*state, tin_spatial_sort(*state, other.vertices.items, count));
        assert_memory_equal(points, other.vertices.items, count * sizeof *points);
        for (size_t i = 1; i < count && count < 2000; i++)
            if (!tin_same_position(&points[i - 1], &points[i]))
                assert_int_equal(vertex_at(&set, &points[i]), i);
        tin_surface_free(&set);
        tin_surface_free(&other);
    }
}

/* A far point leaves the lattice a single step of the first curve, which must then be refined. */
static void a_lattice_is_visited_in_unit_steps_even_as_a_cluster(void **state)
{
    enum { SIDE = 64, COUNT = SIDE * SIDE };
    static tin_point points[COUNT + 1];
    for (size_t far = 0; far < 2; far++) {
        for (size_t row = 0; row < SIDE; row++)
            for (size_t column = 0; column < SIDE; column++)
                points[row * SIDE + column] = (tin_point){column, row, row * SIDE + column};
        points[COUNT] = (tin_point){1e12, 1e12, 0};
        assert_ok(*state, tin_spatial_sort(*state, points, COUNT + far));
        for (size_t i = 1; i < COUNT; i++) {
            assert_near(tin_plan_distance(&points[i - 1], &points[i]), 1, 0);
            assert_near(points[i].z, points[i].y * SIDE + points[i].x, 0);
        }
    }
}

static void insertion_rounds_grow_and_take_every_point_once(void **state)
{
    (void)state;
    enum { COUNT = 100000 };
    static uint32_t order[COUNT];
    static bool seen[COUNT];
    size_t sizes[TIN_BRIO_ROUNDS] = {0};
    tin_brio_order(order, COUNT);
    for (size_t i = 0; i < COUNT; i++) {
        assert_true(order[i] < COUNT && !seen[order[i]]);
        seen[order[i]] = true;
        sizes[tin_brio_round(order[i])]++;
        assert_true(i == 0 || tin_brio_round(order[i]) <= tin_brio_round(order[i - 1]));
    }
    for (int round = 0; round < 2; round++)
        assert_near((double)sizes[round] / (double)sizes[round + 1], 8, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(the_order_depends_on_positions_alone),
        context_test(a_lattice_is_visited_in_unit_steps_even_as_a_cluster),
        cmocka_unit_test(insertion_rounds_grow_and_take_every_point_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
