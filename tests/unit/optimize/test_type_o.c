#include "geom/predicates.h"
#include "optimizing.h"

/* Dyer and Hong's four conditions, from a scan of the edges. */
static uint32_t count_not_type_o(const tin_surface *surface)
{
    const tin_mesh *mesh = &surface->mesh;
    struct {
        uint32_t degree;
        bool on_border, is_type_o;
    } *vertices = test_calloc(surface->vertices.count, sizeof *vertices);
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(mesh); edge++) {
        vertices[mesh->origin[edge]].degree++;
        vertices[mesh->origin[edge]].on_border |= tin_mesh_is_border(mesh, edge);
    }
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(mesh); edge++) {
        const uint32_t from = mesh->origin[edge];
        const uint32_t degree = vertices[from].degree;
        if (!vertices[from].on_border && degree != 4 && degree % 2 == 0)
            continue;
        vertices[from].is_type_o = true;
        const uint32_t twin = tin_mesh_twin(mesh, edge);
        if (twin != TIN_NONE &&
            tin_orientation(tin_surface_origin(surface, tin_edge_previous(edge)),
                            tin_surface_origin(surface, tin_edge_previous(twin)),
                            tin_surface_origin(surface, twin)) != 0)
            vertices[mesh->origin[twin]].is_type_o = true;
    }
    uint32_t count = 0;
    for (size_t vertex = 0; vertex < surface->vertices.count; vertex++)
        count += !vertices[vertex].is_type_o;
    test_free(vertices);
    return count;
}

static void makes_every_vertex_type_o(void **state)
{
    tin_context *context = *state;
    tin_random random = {1};
    uint64_t swaps = 0;
    for (uint32_t turn = 0; turn < 240; turn++) {
        tin_recipe recipe = varied_recipe(turn, 400);
        recipe.constrained_share = 0;
        tin_surface start = make_tin(context, &random, recipe);
        tin_surface input = copy_tin(context, &start);
        scramble(&input, &random, turn & 2 ? 300 : 0);
        tin_optimize_options options = choose(context, "type-o", NULL, NULL, 0);
        options.is_delaunay = !(turn & 2);
        tin_surface surface;
        const tin_optimize_result result = optimize_copy(context, &input, options, &surface);
        assert_int_equal(count_not_type_o(&surface), 0);
        assert_int_equal(result.not_type_o, 0);
        assert_int_equal(result.flips == 0, count_not_type_o(&input) == 0);
        assert_int_equal(result.order, order_by_brute_force(&surface, &start));
        assert_true(isnan(result.after));
        swaps += result.flips;
        tin_surface_free(&surface);
        tin_surface_free(&input);
        tin_surface_free(&start);
    }
    assert_true(swaps > 200);
    assert_int_equal(context->warning_count, 0);
}

static void counts_the_vertices_that_breaklines_hold(void **state)
{
    tin_context *context = *state;
    tin_random random = {2};
    tin_surface start = make_tin(context, &random, (tin_recipe){.points = 900, .lattice = 30});
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(&start.mesh); edge++) {
        if (tin_surface_origin(&start, edge)->x < 15)
            tin_mesh_add_flags(&start.mesh, edge, TIN_LINK_CONSTRAINED);
    }
    tin_surface surface;
    const tin_optimize_result result =
        optimize_copy(context, &start, choose(context, "type-o", NULL, NULL, -1), &surface);
    assert_true(result.not_type_o > 0 && result.not_type_o < count_not_type_o(&start));
    assert_int_equal(result.not_type_o, count_not_type_o(&surface));
    assert_non_null(strstr(context->warnings[0], "not type-O"));
    tin_surface_free(&surface);
    tin_surface_free(&start);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(makes_every_vertex_type_o),
        context_test(counts_the_vertices_that_breaklines_hold),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
