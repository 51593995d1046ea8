/* Breaklines and clips with known answers. select/test_tangles.c has the random ones. */
#include "delaunay/region.h"
#include "geom/segment.h"
#include "mesh/locate.h"
#include "mesh/regions.h"
#include "select/points.h"
#include "support/lines.h"
#include "support/meshes.h"
#include "support/terrains.h"
#include "support/testing.h"
#include "terrain/domain.h"

enum { SIDE = 41 };

typedef struct {
    tin_context *context;
    tin_grid grid;
    tin_line_set breaklines, clip;
    tin_domain_settings settings;
    tin_surface domain;
} site;

static int open_site(void **state)
{
    site *at = test_calloc(1, sizeof *at);
    at->context = tin_context_create();
    at->grid =
        make_terrain(at->context, &(tin_random){1}, (terrain_recipe){SIDE, SIDE, .noise = 1});
    *state = at;
    return 0;
}

static int close_site(void **state)
{
    site *at = *state;
    tin_grid_free(&at->grid);
    tin_line_set_free(&at->breaklines);
    tin_line_set_free(&at->clip);
    tin_surface_free(&at->domain);
    tin_context_free(at->context);
    test_free(at);
    return 0;
}

#define site_test(test) cmocka_unit_test_setup_teardown(test, open_site, close_site)

static void add_breakline(site *at, tin_point from, tin_point to)
{
    add_line(at->context, &at->breaklines, (tin_point[]){from, to}, 2);
    at->settings.breaklines = &at->breaklines;
}

static void add_box(site *at, tin_box box, bool is_hole)
{
    tin_point corners[4];
    for (int i = 0; i < 4; i++)
        corners[i] = tin_box_corner(&box, i);
    add_ring(at->context, &at->clip, corners, 4, is_hole);
    at->settings.clip = &at->clip;
}

static tin_status try_domain(site *at)
{
    tin_surface_free(&at->domain);
    return tin_domain_of_grid(at->context, &at->grid, &at->settings, &at->domain);
}

static void make_domain(site *at)
{
    assert_ok(at->context, try_domain(at));
    assert_constrained_delaunay(at->context, &at->domain);
}

static void assert_refused(site *at, const char *words)
{
    assert_int_equal(try_domain(at), TIN_ERROR_INPUT);
    assert_non_null(strstr(tin_context_error(at->context), words));
}

static double height_at(const site *at, double x, double y)
{
    const tin_point point = {x, y, 0};
    const uint32_t triangle = triangle_holding(&at->domain, &point);
    return triangle == TIN_NONE ? NAN : tin_triangle_height(&at->domain, triangle, &point);
}

static void surveyed_lines_keep_their_heights_and_split_where_they_cross(void **state)
{
    site *at = *state;
    add_breakline(at, (tin_point){5.5, 10.25, 10}, (tin_point){25.5, 30.25, 30});
    add_breakline(at, (tin_point){5.5, 30.25, 15}, (tin_point){25.5, 10.25, 25});
    make_domain(at);
    assert_int_equal(at->domain.vertices.count, 4 + 4 + 1);
    assert_int_not_equal(vertex_at(&at->domain, &(tin_point){15.5, 20.25, 0}), TIN_NONE);
    assert_near(height_at(at, 5.5, 10.25), 10, 0);
    assert_near(height_at(at, 15.5, 20.25), 20, 1e-12);
    assert_near(height_at(at, 20.5, 15.25), 22.5, 1e-12);
    assert_int_equal(at->context->warning_count, 0);
}

static void where_heights_disagree_the_first_line_wins_with_a_warning(void **state)
{
    site *at = *state;
    add_breakline(at, (tin_point){10, 20.5, 7}, (tin_point){30, 20.5, 7});
    add_breakline(at, (tin_point){20.5, 10, 9}, (tin_point){20.5, 30, 9});
    make_domain(at);
    assert_near(height_at(at, 20.5, 20.5), 7, 0);
    assert_non_null(strstr(at->context->warnings[0], "by up to 2"));
}

static void vertices_a_nanometre_apart_are_merged(void **state)
{
    site *at = *state;
    const tin_point line[] = {{5.3, 5.3, 1},
                              {20.3, 9.3, 2},
                              {20.3 + 1e-9, 9.3, 2},
                              {20.3, 9.3 - 1e-9, 2},
                              {30.3, 30.3, 3}};
    add_line(at->context, &at->breaklines, line, TIN_COUNT_OF(line));
    add_breakline(at, (tin_point){5.3, 5.3 + 1e-9, 1}, (tin_point){20.3, 9.3 + 1e-9, 2});
    make_domain(at);
    assert_int_equal(at->domain.vertices.count, 4 + 3);
}

/* Along a row, the terrain is known exactly. */
static double worst_drape_error(const site *at, int32_t row)
{
    double worst = 0;
    for (int32_t column = 0; column < SIDE; column++)
        worst =
            fmax(worst, fabs(height_at(at, column, row) - tin_grid_height(&at->grid, column, row)));
    return worst;
}

static void lines_without_heights_are_draped_as_closely_as_the_targets_ask(void **state)
{
    site *at = *state;
    add_breakline(at, (tin_point){-5, 17, NAN}, (tin_point){50, 17, NAN});
    make_domain(at);
    assert_near(worst_drape_error(at, 17), 0, 1e-9);
    assert_non_null(strstr(at->context->warnings[0], "2 of the 2 breakline vertices lie outside"));

    at->settings.drape_error = 0.6;
    make_domain(at);
    assert_true(worst_drape_error(at, 17) <= 0.6);
    assert_in_range(at->domain.vertices.count, 4 + 3, 4 + SIDE / 2);

    /* A hundred vertices are four cells apart. */
    at->settings = (tin_domain_settings){.breaklines = &at->breaklines, .vertex_budget = 100};
    make_domain(at);
    assert_int_equal(at->domain.vertices.count, 4 + 11);
}

static void a_draped_vertex_between_cells_is_bilinear(void **state)
{
    site *at = *state;
    add_breakline(at, (tin_point){3.25, 7.5, NAN}, (tin_point){30, 31, NAN});
    make_domain(at);
    const tin_grid *grid = &at->grid;
    assert_near(height_at(at, 3.25, 7.5),
                0.375 * (tin_grid_height(grid, 3, 7) + tin_grid_height(grid, 3, 8)) +
                    0.125 * (tin_grid_height(grid, 4, 7) + tin_grid_height(grid, 4, 8)),
                1e-12);
}

static void a_budget_too_small_for_the_lines_gives_the_number_needed(void **state)
{
    site *at = *state;
    add_breakline(at, (tin_point){5.13, 5, NAN}, (tin_point){35, 30.71, NAN});
    add_breakline(at, (tin_point){5, 30.29, NAN}, (tin_point){35.37, 6, NAN});
    at->settings.vertex_budget = 8;
    assert_refused(at, "the outline and breaklines need 9 vertices");
    at->settings.vertex_budget = 9;
    make_domain(at);
}

static void a_clip_is_the_union_of_its_polygons_less_their_holes(void **state)
{
    site *at = *state;
    add_box(at, (tin_box){2.5, 2.5, 30.5, 30.5}, false);
    add_box(at, (tin_box){10, 10, 20, 20}, true);
    add_box(at, (tin_box){12, 12, 15, 15}, false); /* an island in the hole */
    add_box(at, (tin_box){20.5, 20.5, 99, 99}, false);
    make_domain(at);
    assert_near(tin_surface_plan_area(&at->domain), 28 * 28 - 100 + 9 + 19.5 * 19.5 - 100, 1e-9);
    assert_true(isnan(height_at(at, 11, 11)));
    assert_near(height_at(at, 12, 13), tin_grid_height(&at->grid, 12, 13), 1e-9);
    /* The sides within the union leave no trace. */
    assert_true(distance_to_edges(&at->domain, TIN_LINK_CONSTRAINED, &(tin_point){30.5, 30.5, 0}) >
                9);
}

/* The last ring's fourth corner is within a millimetre of both a cell's centre and the first ring's
 * third. Its two sides must snap alike, or the outside leaks in. */
static void a_ring_stays_closed_where_a_corner_could_snap_two_ways(void **state)
{
    site *at = *state;
    at->grid.frame = tin_frame_of_lattice((double[]){0, 1, 0, 0, 0, 1.37}, 1, 1, 1);
    const tin_point corners[] = {
        {1.8334, 9.6211, 0},      {0.8127, 4.0186, 0}, {-0.99939, 1.369035, 0},
        {5.2026, 9.5847, 0},      {6, 5.48, 0},        {3, 10.275, 0},
        {5.2026, 9.5847, 0},      {1.7681, 9.2632, 0}, {7.0005, 9.590806, 0},
        {6.0749, 5.8533, 0},      {4, 9.59, 0},        {-0.306, 8.1128, 0},
        {-1.000147, 1.369056, 0}, {5.418, 1.0298, 0},  {5, 4.795, 0}};
    add_ring(at->context, &at->clip, corners, 5, false);
    add_ring(at->context, &at->clip, corners + 5, 4, false);
    add_ring(at->context, &at->clip, corners + 9, 6, false);
    at->settings.clip = &at->clip;
    make_domain(at);
    assert_false(isnan(height_at(at, 0.5, 6)));
}

static void a_clip_around_everything_changes_nothing(void **state)
{
    site *at = *state;
    at->grid.floats[100] = NAN;
    make_domain(at);
    const uint64_t plain = shape_hash(&at->domain);
    add_box(at, (tin_box){-1e7, -1e7, 1e7, 1e7}, false);
    make_domain(at);
    assert_int_equal(shape_hash(&at->domain), plain);
}

static void lines_in_the_wrong_place_are_refused(void **state)
{
    site *at = *state;
    add_box(at, (tin_box){500, 500, 600, 600}, false);
    assert_refused(at, "cover no part of the terrain");
    add_breakline(at, (tin_point){1, 1, 0}, (tin_point){INFINITY, 1, 0});
    assert_refused(at, "a breakline has a vertex that is infinite");
}

static void a_line_stops_at_a_void_unless_that_is_bridged(void **state)
{
    site *at = *state;
    for (int32_t i = 0; i < 11 * 11; i++)
        at->grid.floats[tin_grid_index(&at->grid, 15 + i % 11, 15 + i / 11)] = NAN;
    add_breakline(at, (tin_point){2, 20, NAN}, (tin_point){38, 20, NAN});
    make_domain(at);
    assert_true(isnan(height_at(at, 20, 20)));
    at->settings.bridge_voids = true;
    make_domain(at);
    assert_near(height_at(at, 20, 20),
                (tin_grid_height(&at->grid, 14, 20) + tin_grid_height(&at->grid, 26, 20)) / 2,
                1e-9);
}

static void a_clip_removes_the_triangles_that_span_a_bent_corridor(void **state)
{
    site *at = *state;
    tin_context *context = at->context;
    tin_point_array points = {0};
    for (int x = 0; x <= 300; x += 10)
        for (int y = 0; y <= (x <= 60 ? 300 : 60); y += 10)
            assert_ok(context, TIN_ARRAY_PUSH(context, &points, (tin_point){x, y, x * y % 7}));
    assert_ok(context, tin_points_prepare(context, &points, NULL));
    const tin_point bend[] = {{0, 0, 0},   {300, 0, 0},  {300, 60, 0},
                              {60, 60, 0}, {60, 300, 0}, {0, 300, 0}};
    add_ring(context, &at->clip, bend, TIN_COUNT_OF(bend), false);
    const tin_frame frame = tin_frame_of_points(1, 1, 1);
    for (int is_clipped = 0; is_clipped < 2; is_clipped++) {
        at->settings.clip = is_clipped ? &at->clip : NULL;
        tin_surface_free(&at->domain);
        assert_ok(context,
                  tin_domain_of_points(context, &points, &frame, &at->settings, &at->domain));
        assert_ok(context, tin_select_all_points(context, &points, &at->domain));
        assert_ok(context, tin_delaunay_rebuild(context, &at->domain, TIN_INSERT_BY_FLIPS));
        assert_constrained_delaunay(context, &at->domain);
        assert_int_equal(at->domain.vertices.count, points.count);
        assert_near(tin_surface_plan_area(&at->domain), 60 * 540 + !is_clipped * 240 * 120, 0);
    }
    for (size_t i = 0; i < points.count; i++)
        assert_near(height_at(at, points.items[i].x, points.items[i].y), points.items[i].z, 0);
    tin_free(points.items);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        site_test(surveyed_lines_keep_their_heights_and_split_where_they_cross),
        site_test(where_heights_disagree_the_first_line_wins_with_a_warning),
        site_test(vertices_a_nanometre_apart_are_merged),
        site_test(lines_without_heights_are_draped_as_closely_as_the_targets_ask),
        site_test(a_draped_vertex_between_cells_is_bilinear),
        site_test(a_budget_too_small_for_the_lines_gives_the_number_needed),
        site_test(a_clip_is_the_union_of_its_polygons_less_their_holes),
        site_test(a_ring_stays_closed_where_a_corner_could_snap_two_ways),
        site_test(a_clip_around_everything_changes_nothing),
        site_test(lines_in_the_wrong_place_are_refused),
        site_test(a_line_stops_at_a_void_unless_that_is_bridged),
        site_test(a_clip_removes_the_triangles_that_span_a_bent_corridor),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
