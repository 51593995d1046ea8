#include "geom/hull.h"
#include "support/exact.h"
#include "support/meshes.h"
#include "support/testing.h"

static void holds_every_point_and_turns_at_every_corner(void **state)
{
    tin_random random = {1};
    for (uint32_t turn = 0; turn < 10 * POINT_KINDS; turn++) {
        tin_surface set = make_points(*state, &random, turn % POINT_KINDS, 12 + 2 * turn);
        const tin_point *points = set.vertices.items;
        tin_index_array hull = {0};
        assert_ok(*state, tin_convex_hull(*state, points, set.vertices.count, &hull));
        assert_true(hull.count >= 3);
        for (size_t i = 0; i < hull.count; i++) {
            const tin_point *from = &points[hull.items[i]];
            const tin_point *to = &points[hull.items[(i + 1) % hull.count]];
            const tin_point *next = &points[hull.items[(i + 2) % hull.count]];
            assert_int_equal(rational_orientation(from, to, next), 1);
            for (size_t k = 0; k < set.vertices.count; k++)
                assert_true(rational_orientation(from, to, &points[k]) >= 0);
        }
        tin_free(hull.items);
        tin_surface_free(&set);
    }
}

static void points_in_line_have_fewer_than_three_corners(void **state)
{
    const tin_point line[] = {{1, 2, 0}, {1, 2, 0}, {4, 8, 0}, {-3, -6, 0}, {2, 4, 0}};
    for (size_t count = 0; count <= TIN_COUNT_OF(line); count++) {
        tin_index_array hull = {0};
        assert_ok(*state, tin_convex_hull(*state, line, count, &hull));
        assert_true(hull.count < 3);
        tin_free(hull.items);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(holds_every_point_and_turns_at_every_corner),
        context_test(points_in_line_have_fewer_than_three_corners),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
