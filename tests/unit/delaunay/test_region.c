#include "delaunay/region.h"
#include "geom/predicates.h"
#include "geom/segment.h"
#include "support/meshes.h"
#include "support/oracles.h"
#include "support/testing.h"

/* make_tin reaches its constrained triangulation by flips alone, which the corridors share no code
 * with. It is unique, so the two must agree. */
static void rebuilding_agrees_with_lawsons_flips(void **state)
{
    tin_random random = {1};
    for (uint32_t turn = 0; turn < 400; turn++) {
        tin_recipe recipe = varied_recipe(turn, 9 + turn / 2);
        recipe.constrained_share *= 1 + turn % 5;
        recipe.hole_share *= 1 + turn % 7;
        tin_surface surface = make_tin(*state, &random, recipe);
        for (uint32_t edge = 0; edge < tin_mesh_edge_count(&surface.mesh); edge++)
            if (!tin_mesh_is_free(&surface.mesh, edge))
                tin_mesh_add_flags(&surface.mesh, edge,
                                   TIN_LINK_CONSTRAINED | (edge % 5 ? 0 : TIN_LINK_SEALED));
        const uint64_t expected = shape_hash(&surface);
        assert_ok(*state, tin_delaunay_rebuild(*state, &surface, turn / 8 % 2));
        assert_constrained_delaunay(*state, &surface);
        assert_int_equal(shape_hash(&surface), expected);
        tin_surface_free(&surface);
    }
}

/* Long edges through dense points, whose corridors wrap around vertices and dangling edges. */
static void a_long_constraint_is_followed_through_any_points(void **state)
{
    tin_random random = {2};
    for (uint32_t turn = 0; turn < 60 * POINT_KINDS; turn++) {
        tin_surface surface = make_points(*state, &random, turn % POINT_KINDS, 20 + turn / 4);
        tin_segment line = {surface.vertices.items[0], surface.vertices.items[1], TIN_LINK_SEALED};
        assert_ok(*state,
                  tin_delaunay_of_region(*state, &surface, &(tin_segment_array){&line, 1, 1},
                                         TIN_INSERT_BY_FLIPS));
        assert_constrained_delaunay(*state, &surface);
        double length = 0;
        for (uint32_t edge = 0; edge < tin_mesh_edge_count(&surface.mesh); edge++) {
            if (!(surface.mesh.link[edge] & TIN_LINK_SEALED) ||
                tin_mesh_twin(&surface.mesh, edge) < edge)
                continue;
            const tin_point *from = tin_surface_origin(&surface, edge);
            const tin_point *to = tin_surface_origin(&surface, tin_edge_next(edge));
            assert_int_equal(tin_orientation(&line.from, &line.to, from), 0);
            assert_int_equal(tin_orientation(&line.from, &line.to, to), 0);
            length += tin_plan_distance(from, to);
        }
        assert_near(length, tin_plan_distance(&line.from, &line.to), 1e-12 * length);
        tin_surface_free(&surface);
    }
}

static void segments_that_cross_are_refused(void **state)
{
    const tin_point p[] = {{0, 0, 0}, {2, 0, 0}, {2, 2, 0}, {0, 2, 0}};
    tin_segment lines[] = {{p[0], p[2], TIN_LINK_CONSTRAINED}, {p[1], p[3], TIN_LINK_CONSTRAINED}};
    tin_surface surface = list_points(*state, p, 4);
    assert_int_equal(tin_delaunay_of_region(*state, &surface, &(tin_segment_array){lines, 2, 2},
                                            TIN_INSERT_BY_FLIPS),
                     TIN_ERROR_INTERNAL);
    tin_surface_free(&surface);
}

static tin_status rebuild(tin_context *context, const void *data)
{
    tin_surface surface = {0};
    tin_status status = tin_surface_copy(context, data, &surface);
    if (status == TIN_OK)
        status = tin_delaunay_rebuild(context, &surface, TIN_INSERT_BY_FLIPS);
    tin_surface_free(&surface);
    return status;
}

static void any_allocation_may_fail(void **state)
{
    tin_surface surface = make_tin(*state, &(tin_random){3}, varied_recipe(6, 100));
    fail_each_allocation(*state, rebuild, &surface);
    tin_surface_free(&surface);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(rebuilding_agrees_with_lawsons_flips),
        context_test(a_long_constraint_is_followed_through_any_points),
        context_test(segments_that_cross_are_refused),
        context_test(any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
