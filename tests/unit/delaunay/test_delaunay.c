#include <stdio.h>
#include <stdlib.h>

#include "delaunay/delaunay.h"
#include "support/exact.h"
#include "support/meshes.h"
#include "support/oracles.h"
#include "support/testing.h"

/* Triangulates the points by flips, and checks that against the definition, against Watson's
 * method on another order, and against Lawson's from a scrambled mesh. Frees the surface. */
static void assert_one_triangulation(tin_context *context, tin_random *random, tin_surface *surface)
{
    tin_surface other = list_points(context, surface->vertices.items, surface->vertices.count);
    size_t merged;
    assert_ok(context, tin_delaunay(context, surface, TIN_INSERT_BY_FLIPS, &merged));
    assert_delaunay(context, surface);
    assert_int_equal(surface->vertices.count + merged, other.vertices.count);
    for (size_t i = 0; i < other.vertices.count; i += 1 + other.vertices.count / 500)
        assert_int_not_equal(vertex_at(surface, &other.vertices.items[i]), TIN_NONE);

    shuffle_points(random, &other.vertices);
    assert_ok(context, tin_delaunay(context, &other, TIN_INSERT_BY_CAVITY, NULL));
    assert_delaunay(context, &other);
    assert_int_equal(shape_hash(&other), shape_hash(surface));

    scramble(&other, random, 10 * other.mesh.triangle_count);
    assert_ok(context, tin_delaunay_restore(context, &other));
    assert_int_equal(shape_hash(&other), shape_hash(surface));
    tin_surface_free(&other);
    tin_surface_free(surface);
}

static void every_method_and_order_gives_the_one_triangulation(void **state)
{
    tin_random random = {1};
    for (uint32_t turn = 0; turn < 25 * POINT_KINDS; turn++) {
        const size_t count = turn < POINT_KINDS ? 3000 : 12 + turn / 2;
        tin_surface surface = make_points(*state, &random, turn % POINT_KINDS, count);
        assert_one_triangulation(*state, &random, &surface);
    }
}

static void every_subset_of_a_small_lattice_has_empty_circles(void **state)
{
    int refused = 0;
    for (unsigned subset = 0; subset < 1U << 12; subset++) {
        tin_point points[12];
        size_t count = 0;
        for (unsigned i = 0; i < 12; i++)
            if (subset >> i & 1)
                points[count++] = (tin_point){i & 3, i >> 2, 0};
        bool has_area = false;
        for (size_t i = 2; i < count; i++)
            has_area = has_area || rational_orientation(&points[0], &points[1], &points[i]) != 0;
        tin_surface surface = list_points(*state, points, count);
        assert_int_equal(tin_delaunay(*state, &surface, subset % 2, NULL),
                         has_area ? TIN_OK : TIN_ERROR_INPUT);
        refused += !has_area;
        if (has_area) {
            assert_delaunay(*state, &surface);
            assert_int_equal(surface.vertices.count, count);
            assert_int_equal(order_by_brute_force(&surface, &(tin_surface){0}), 0);
        }
        tin_surface_free(&surface);
    }
    /* No, one or two points; three or four of a row; a column; a diagonal. */
    assert_int_equal(refused, 1 + 12 + 66 + 3 * 5 + 4 + 4);
}

static void the_arrays_do_not_depend_on_input_order(void **state)
{
    tin_random random = {2};
    for (point_kind kind = 0; kind < POINT_KINDS; kind++) {
        tin_surface a = make_points(*state, &random, kind, 1000);
        tin_surface b = list_points(*state, a.vertices.items, a.vertices.count);
        shuffle_points(&random, &b.vertices);
        assert_ok(*state, tin_delaunay(*state, &a, TIN_INSERT_BY_FLIPS, NULL));
        assert_ok(*state, tin_delaunay(*state, &b, TIN_INSERT_BY_FLIPS, NULL));
        assert_memory_equal(a.vertices.items, b.vertices.items,
                            a.vertices.count * sizeof(tin_point));
        assert_memory_equal(a.mesh.origin, b.mesh.origin,
                            tin_mesh_edge_count(&a.mesh) * sizeof(uint32_t));
        tin_surface_free(&a);
        tin_surface_free(&b);
    }
}

static void a_full_lattice_has_all_its_diagonals_one_way(void **state)
{
    tin_context *context = *state;
    tin_surface surface = list_points(context, NULL, 0);
    for (int row = 0; row < 40; row++)
        for (int column = 0; column < 50; column++)
            assert_ok(context, TIN_ARRAY_PUSH(context, &surface.vertices,
                                              (tin_point){column, 1.37 * row, 0}));
    assert_ok(context, tin_delaunay(context, &surface, TIN_INSERT_BY_FLIPS, NULL));
    assert_int_equal(surface.mesh.triangle_count, 2 * 39 * 49);
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(&surface.mesh); edge++) {
        const tin_point *from = tin_surface_origin(&surface, edge);
        const tin_point *to = tin_surface_origin(&surface, tin_edge_next(edge));
        assert_true((to->x - from->x) * (to->y - from->y) <= 0);
    }
    assert_one_triangulation(context, &(tin_random){3}, &surface);
}

static void points_in_line_need_just_one_more(void **state)
{
    tin_context *context = *state;
    tin_surface surface = list_points(context, NULL, 0);
    for (int i = 0; i < 300; i++)
        assert_ok(context, TIN_ARRAY_PUSH(context, &surface.vertices, (tin_point){i, 3 * i, 0}));
    assert_int_equal(tin_delaunay(context, &surface, TIN_INSERT_BY_FLIPS, NULL), TIN_ERROR_INPUT);
    assert_non_null(strstr(tin_context_error(context), "all 300 points are collinear"));
    assert_ok(context,
              TIN_ARRAY_PUSH(context, &surface.vertices, (tin_point){7, nextafter(21, 22), 0}));
    assert_one_triangulation(context, &(tin_random){4}, &surface);
}

static void duplicates_are_merged_and_counted(void **state)
{
    tin_context *context = *state;
    const tin_point points[] = {{0, 0, 5},    {1, 0, 1},  {0, 1, 2},
                                {-0.0, 0, 5}, {1, 0, -2}, {1, 0, 0}};
    for (size_t count = 4; count <= 6; count += 2) {
        tin_surface surface = list_points(context, points, count);
        size_t merged;
        assert_ok(context, tin_delaunay(context, &surface, TIN_INSERT_BY_FLIPS, &merged));
        assert_int_equal(merged, count - 3);
        assert_near(surface.vertices.items[vertex_at(&surface, &points[1])].z, count == 4 ? 1 : -2,
                    0);
        assert_int_equal(context->warning_count, count == 6);
        tin_surface_free(&surface);
    }
    assert_non_null(strstr(context->warnings[0], "at 1 position differ in height, by up to 3"));
}

static void points_out_of_range_are_refused(void **state)
{
    const tin_point bad[] = {
        {NAN, 0, 0}, {0, INFINITY, 0}, {1e60, 0, 0}, {0, 1e-60, 0}, {2, 2, NAN}};
    for (size_t i = 0; i < TIN_COUNT_OF(bad); i++) {
        tin_surface surface = list_points(*state, (tin_point[]){{5, 0, 0}, {0, 5, 0}, bad[i]}, 3);
        assert_int_equal(tin_delaunay(*state, &surface, TIN_INSERT_BY_FLIPS, NULL),
                         TIN_ERROR_INPUT);
        assert_non_null(strstr(tin_context_error(*state), "out of range"));
        tin_surface_free(&surface);
    }
}

/* A JSON list of pairs. */
static tin_surface read_pairs(tin_context *context, const char *folder, const char *name)
{
    char text[4096];
    (void)snprintf(text, sizeof text, "%s/points/delaunator_%s.json", folder, name);
    FILE *file = fopen(text, "r");
    assert_non_null(file);
    tin_surface surface = list_points(context, NULL, 0);
    char y[64];
    while (fscanf(file, "%*[^-0-9]%63[-+.eE0-9]%*[^-0-9]%63[-+.eE0-9]", text, y) == 2)
        assert_ok(context, TIN_ARRAY_PUSH(context, &surface.vertices,
                                          (tin_point){strtod(text, NULL), strtod(y, NULL), 0}));
    assert_true(feof(file));
    (void)fclose(file);
    return surface;
}

static void real_data_that_broke_delaunator_is_exactly_delaunay(void **state)
{
    const char *folder = getenv("TINSMITH_DATA");
    if (!folder)
        skip();
    const char *names[] = {"issue13", "issue43", "robustness1", "robustness2", "ukraine"};
    const double scales[] = {1, 1e-9, 1e-2, 100, 1e9};
    tin_random random = {5};
    for (size_t i = 0; i < TIN_COUNT_OF(names) * TIN_COUNT_OF(scales); i++) {
        tin_surface surface = read_pairs(*state, folder, names[i % TIN_COUNT_OF(names)]);
        for (size_t k = 0; k < surface.vertices.count; k++) {
            surface.vertices.items[k].x *= scales[i / TIN_COUNT_OF(names)];
            surface.vertices.items[k].y *= scales[i / TIN_COUNT_OF(names)];
        }
        assert_one_triangulation(*state, &random, &surface);
    }
}

static tin_status triangulate_every_way(tin_context *context, const void *data)
{
    tin_surface surface = {0};
    tin_status status = tin_surface_copy(context, data, &surface);
    if (status == TIN_OK)
        status = tin_delaunay_restore(context, &surface);
    if (status == TIN_OK)
        status = tin_delaunay(context, &surface, TIN_INSERT_BY_FLIPS, NULL);
    if (status == TIN_OK)
        status = tin_delaunay(context, &surface, TIN_INSERT_BY_CAVITY, NULL);
    tin_surface_free(&surface);
    return status;
}

static void any_allocation_may_fail(void **state)
{
    tin_random random = {6};
    for (point_kind kind = 0; kind < POINT_KINDS; kind++) {
        tin_surface surface = make_points(*state, &random, kind, 150);
        assert_ok(*state, tin_delaunay(*state, &surface, TIN_INSERT_BY_FLIPS, NULL));
        scramble(&surface, &random, 2000);
        fail_each_allocation(*state, triangulate_every_way, &surface);
        tin_surface_free(&surface);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(every_method_and_order_gives_the_one_triangulation),
        context_test(every_subset_of_a_small_lattice_has_empty_circles),
        context_test(the_arrays_do_not_depend_on_input_order),
        context_test(a_full_lattice_has_all_its_diagonals_one_way),
        context_test(points_in_line_need_just_one_more),
        context_test(duplicates_are_merged_and_counted),
        context_test(points_out_of_range_are_refused),
        context_test(real_data_that_broke_delaunator_is_exactly_delaunay),
        context_test(any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
