#include "geom/segment.h"
#include "mesh/regions.h"
#include "mesh/validate.h"
#include "support/meshes.h"
#include "support/oracles.h"
#include "support/testing.h"

static uint32_t random_edge(tin_random *random, const tin_surface *surface)
{
    return (uint32_t)tin_random_below(random, tin_mesh_edge_count(&surface->mesh));
}

static double length_with_flag(const tin_surface *surface, uint32_t flag)
{
    double length = 0;
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(&surface->mesh); edge++)
        if (surface->mesh.link[edge] & flag)
            length += tin_plan_distance(tin_surface_origin(surface, edge),
                                        tin_surface_origin(surface, tin_edge_next(edge)));
    return length;
}

static void a_flip_joins_the_apexes_and_a_second_undoes_it(void **state)
{
    tin_random random = {1};
    for (uint32_t turn = 0; turn < 16; turn++) {
        tin_surface surface = make_tin(*state, &random, varied_recipe(turn, 40));
        tin_mesh *mesh = &surface.mesh;
        const uint64_t before = shape_hash(&surface);
        for (uint32_t edge = 0; edge < tin_mesh_edge_count(mesh); edge++) {
            if (!is_flippable(&surface, edge))
                continue;
            const uint32_t left = tin_mesh_apex(mesh, edge);
            const uint32_t right = tin_mesh_apex(mesh, mesh->link[edge]);
            const uint32_t diagonal = tin_edge_previous(edge);
            tin_mesh_flip(mesh, edge);
            assert_ok(*state, tin_surface_validate(*state, &surface));
            assert_int_equal(mesh->origin[diagonal], left);
            assert_int_equal(tin_mesh_target(mesh, diagonal), right);
            assert_int_not_equal(shape_hash(&surface), before);
            tin_mesh_flip(mesh, diagonal);
            assert_int_equal(shape_hash(&surface), before);
        }
        tin_surface_free(&surface);
    }
}

/* On a lattice, so that the midpoints are exact. */
static void split_at_random(tin_context *context, tin_random *random, tin_surface *surface)
{
    tin_mesh *mesh = &surface->mesh;
    const uint32_t edge = random_edge(random, surface);
    const uint32_t vertex = (uint32_t)surface->vertices.count;
    const bool on_edge = tin_random_below(random, 2);
    tin_point point = tin_segment_point(tin_surface_origin(surface, edge),
                                        tin_surface_origin(surface, tin_edge_next(edge)), 0.5);
    if (!on_edge)
        point =
            tin_segment_point(&point, tin_surface_origin(surface, tin_edge_previous(edge)), 0.5);
    assert_ok(context, TIN_ARRAY_PUSH(context, &surface->vertices, point));
    assert_ok(context, tin_mesh_reserve(context, mesh, mesh->triangle_count + 2));
    const int count = !on_edge ? 3 : tin_mesh_is_border(mesh, edge) ? 2 : 4;
    uint32_t facing[4] = {0};
    if (on_edge)
        assert_int_equal(tin_mesh_split_edge(mesh, edge, vertex, facing), count);
    else
        tin_mesh_split_triangle(mesh, edge / 3, vertex, facing);
    for (int i = 0; i < count; i++) {
        assert_int_equal(tin_mesh_apex(mesh, facing[i]), vertex);
        for (int k = 0; k < i; k++)
            assert_int_not_equal(facing[k], facing[i]);
    }
}

static void splits_keep_the_region_and_its_constraints(void **state)
{
    tin_random random = {2};
    for (uint32_t turn = 1; turn < 32; turn += 2) {
        tin_surface surface = make_tin(*state, &random, varied_recipe(turn, 30));
        const double area = tin_surface_plan_area(&surface);
        const double border = length_with_flag(&surface, TIN_LINK_BORDER);
        const double constrained = length_with_flag(&surface, TIN_LINK_CONSTRAINED);
        for (int split = 0; split < 40; split++) {
            split_at_random(*state, &random, &surface);
            assert_ok(*state, tin_surface_validate(*state, &surface));
        }
        assert_near(tin_surface_plan_area(&surface), area, 0);
        assert_near(length_with_flag(&surface, TIN_LINK_BORDER), border, 1e-9);
        assert_near(length_with_flag(&surface, TIN_LINK_CONSTRAINED), constrained, 1e-9);
        tin_surface_free(&surface);
    }
}

static void compacting_keeps_the_other_triangles_in_order(void **state)
{
    tin_random random = {3};
    for (uint32_t turn = 0; turn < 16; turn++) {
        tin_surface whole = make_tin(*state, &random, varied_recipe(turn, 60));
        tin_surface part = copy_tin(*state, &whole);
        for (uint32_t triangle = 0; triangle < whole.mesh.triangle_count; triangle++)
            if (triangle % 3 != 0)
                tin_mesh_discard(&part.mesh, triangle);
        assert_ok(*state, tin_surface_compact(*state, &part));
        assert_ok(*state, tin_surface_validate(*state, &part));
        assert_int_equal(part.mesh.triangle_count, (whole.mesh.triangle_count + 2) / 3);
        for (uint32_t edge = 0; edge < tin_mesh_edge_count(&part.mesh); edge++) {
            const uint32_t old = edge / 3 * 9 + edge % 3;
            assert_memory_equal(tin_surface_origin(&part, edge), tin_surface_origin(&whole, old),
                                sizeof(tin_point));
            assert_int_equal(part.mesh.link[edge] & TIN_LINK_CONSTRAINED,
                             whole.mesh.link[old] & TIN_LINK_CONSTRAINED);
        }
        tin_surface_free(&whole);
        tin_surface_free(&part);
    }
}

static void turning_visits_every_edge_that_leaves_a_vertex(void **state)
{
    tin_random random = {4};
    tin_surface surface = make_tin(*state, &random, varied_recipe(2, 100));
    const tin_mesh *mesh = &surface.mesh;
    for (uint32_t start = 0; start < tin_mesh_edge_count(mesh); start++) {
        int leaving = 0;
        for (uint32_t edge = 0; edge < tin_mesh_edge_count(mesh); edge++)
            leaving += mesh->origin[edge] == mesh->origin[start];
        uint32_t first = start;
        while (tin_mesh_turn_right(mesh, first) != TIN_NONE &&
               tin_mesh_turn_right(mesh, first) != start)
            first = tin_mesh_turn_right(mesh, first);
        for (uint32_t edge = first; edge != TIN_NONE; edge = tin_mesh_next_spoke(mesh, edge, first))
            leaving -= mesh->origin[edge] == mesh->origin[start] ? 1 : 1000;
        assert_int_equal(leaving, 0);
    }
    tin_surface_free(&surface);
}

static void more_triangles_than_a_link_can_name_are_refused(void **state)
{
    tin_mesh mesh = {0};
    assert_int_equal(tin_mesh_reserve(*state, &mesh, (size_t)TIN_MAX_TRIANGLES + 1),
                     TIN_ERROR_LIMIT);
    assert_non_null(strstr(tin_context_error(*state), "--tile"));
}

static tin_status copy_and_validate(tin_context *context, const void *surface)
{
    tin_surface copy = {0};
    tin_status status = tin_surface_copy(context, surface, &copy);
    if (status == TIN_OK)
        status = tin_surface_compact(context, &copy);
    if (status == TIN_OK)
        status = tin_surface_validate(context, &copy);
    tin_surface_free(&copy);
    return status;
}

static void any_allocation_may_fail(void **state)
{
    tin_surface surface = make_tin(*state, &(tin_random){5}, varied_recipe(7, 100));
    fail_each_allocation(*state, copy_and_validate, &surface);
    tin_surface_free(&surface);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(a_flip_joins_the_apexes_and_a_second_undoes_it),
        context_test(splits_keep_the_region_and_its_constraints),
        context_test(compacting_keeps_the_other_triangles_in_order),
        context_test(turning_visits_every_edge_that_leaves_a_vertex),
        context_test(more_triangles_than_a_link_can_name_are_refused),
        context_test(any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
