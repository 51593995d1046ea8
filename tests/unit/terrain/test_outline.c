#include "delaunay/region.h"
#include "mesh/regions.h"
#include "mesh/validate.h"
#include "support/exact.h"
#include "support/meshes.h"
#include "support/terrains.h"
#include "support/testing.h"
#include "terrain/domain.h"

static bool is_valid(const tin_grid *grid, int32_t column, int32_t row)
{
    return !isnan(tin_grid_height(grid, column, row));
}

/* Rows of '#' and '.', from the south, with nothing between them. */
static tin_grid draw_grid(tin_context *context, int32_t width, const char *cells)
{
    const terrain_recipe recipe = {width, (int32_t)strlen(cells) / width, .noise = 1};
    tin_grid grid = make_terrain(context, &(tin_random){1}, recipe);
    for (size_t i = 0; cells[i]; i++)
        grid.floats[i] = cells[i] == '#' ? grid.floats[i] : NAN;
    return grid;
}

/* A square's diagonals cut it into quarters. One is covered if its own two corners are valid, and
 * one more. Checks each against the surface, and returns their number. */
static int count_covered_quarters(const tin_grid *grid, const tin_surface *surface)
{
    static const int CORNERS[4][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    int covered = 0;
    for (int32_t i = 0; i < 4 * grid->width * grid->height; i++) {
        const int32_t column = i / 4 % grid->width;
        const int32_t row = i / 4 / grid->width;
        bool valid[4];
        for (int k = 0; k < 4; k++)
            valid[k] =
                is_valid(grid, column + CORNERS[(i + k) % 4][0], row + CORNERS[(i + k) % 4][1]);
        const bool expected = valid[0] && valid[1] && (valid[2] || valid[3]);
        const tin_point probe = tin_frame_source_to_plan(
            &grid->frame,
            (tin_point){column + (CORNERS[i % 4][0] + CORNERS[(i + 1) % 4][0] + 1) / 4.0,
                        row + (CORNERS[i % 4][1] + CORNERS[(i + 1) % 4][1] + 1) / 4.0, 0});
        assert_int_equal(triangle_holding(surface, &probe) != TIN_NONE, expected);
        covered += expected;
    }
    return covered;
}

static void assert_vertices_are_cells(const tin_grid *grid, const tin_surface *surface)
{
    for (size_t i = 0; i < surface->vertices.count; i++) {
        const tin_point at = tin_grid_position(grid, surface->vertices.items[i]);
        const tin_point cell = tin_grid_point(grid, (int32_t)at.x, (int32_t)at.y);
        assert_memory_equal(&cell, &surface->vertices.items[i], sizeof cell);
    }
}

/* The border is constrained, and has no vertex that could be done without. */
static void assert_border_is_corners(const tin_surface *surface)
{
    const tin_mesh *mesh = &surface->mesh;
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(mesh); edge++) {
        if (tin_mesh_is_free(mesh, edge))
            continue;
        assert_int_equal(mesh->link[edge], TIN_LINK_BORDER | TIN_LINK_CONSTRAINED);
        bool turns = false;
        for (uint32_t next = 0; next < tin_mesh_edge_count(mesh) && !turns; next++)
            turns = tin_mesh_is_border(mesh, next) &&
                    mesh->origin[next] == tin_mesh_target(mesh, edge) &&
                    rational_orientation(tin_surface_origin(surface, edge),
                                         tin_surface_origin(surface, next),
                                         tin_surface_origin(surface, tin_edge_next(next))) != 0;
        assert_true(turns);
    }
}

/* Frees the grid, and returns the number of vertices. */
static size_t assert_outline(tin_context *context, tin_grid *grid)
{
    tin_surface domain = {0};
    assert_ok(context, tin_domain_of_grid(context, grid,
                                          &(tin_domain_settings){.may_be_empty = true}, &domain));
    const double area = count_covered_quarters(grid, &domain) * grid->frame.row_step / 4;
    assert_near(tin_surface_plan_area(&domain), area, 1e-12 * area);
    if (area > 0)
        assert_constrained_delaunay(context, &domain);
    assert_vertices_are_cells(grid, &domain);
    assert_border_is_corners(&domain);
    const size_t vertices = domain.vertices.count;
    tin_surface_free(&domain);
    tin_grid_free(grid);
    return vertices;
}

static void every_small_mask_is_covered_as_defined(void **state)
{
    for (unsigned mask = 0; mask < 1U << 12; mask++) {
        char cells[13] = {0};
        for (unsigned i = 0; i < 12; i++)
            cells[i] = mask >> i & 1 ? '#' : '.';
        for (int32_t width = 3; width <= 4; width++) {
            tin_grid grid = draw_grid(*state, width, cells);
            (void)assert_outline(*state, &grid);
        }
    }
}

static terrain_recipe varied_terrain(int32_t turn)
{
    return (terrain_recipe){.width = 2 + turn % 17,
                            .height = 2 + turn % 13,
                            .step = turn % 2 ? 0.1 : 0,
                            .void_share = turn % 7 / 10.0,
                            .row_metres = turn % 3 ? 1 : 1.37,
                            .row_skew = turn % 5 ? 0 : 0.8};
}

static void random_voids_are_left_out_as_defined(void **state)
{
    tin_random random = {2};
    for (int32_t turn = 0; turn < 500; turn++) {
        tin_grid grid = make_terrain(*state, &random, varied_terrain(turn));
        (void)assert_outline(*state, &grid);
    }
}

static void holes_islands_spurs_and_pinches_need_their_corners_alone(void **state)
{
    const struct {
        int32_t width;
        const char *cells;
        size_t vertices;
    } cases[] = {
        // clang-format off
        {5, "#####" "#####" "#####" "#####" "#####", 4},
        {5, "#####" "#####" "##.##" "#####" "#####", 8}, /* a hole */
        {5, "##.##" "##.##", 8},                         /* islands */
        {5, "##..." "#####" "##...", 5},                 /* a spur, whose root is a corner */
        {3, "##." "###" ".##", 6},
        {3, "###" ".#." "###", 5},                       /* a pinch */
        {3, "###" "#.#" "###", 8},                       /* four pinches */
        // clang-format on
    };
    for (size_t i = 0; i < TIN_COUNT_OF(cases); i++) {
        tin_grid grid = draw_grid(*state, cases[i].width, cases[i].cells);
        assert_int_equal(assert_outline(*state, &grid), cases[i].vertices);
    }
}

static void a_very_wide_nodata_corner_costs_one_vertex(void **state)
{
    tin_grid grid =
        make_terrain(*state, &(tin_random){3}, (terrain_recipe){1200, 1000, .noise = 1});
    for (int32_t row = 0; row < 990; row++)
        for (int32_t column = 0; column < 990 - row; column++)
            grid.floats[tin_grid_index(&grid, column, row)] = NAN;
    tin_surface domain = {0};
    assert_ok(*state, tin_domain_of_grid(*state, &grid, &(tin_domain_settings){0}, &domain));
    assert_int_equal(domain.vertices.count, 5);
    assert_near(tin_surface_plan_area(&domain), 1199 * 999 - 990 * 990 / 2.0, 0);
    tin_surface_free(&domain);
    tin_grid_free(&grid);
}

static void bridging_covers_the_hull_of_the_valid_cells(void **state)
{
    tin_context *context = *state;
    tin_random random = {4};
    for (int32_t turn = 0; turn < 300; turn++) {
        tin_grid grid = make_terrain(context, &random, varied_terrain(turn));
        tin_surface hull = {0};
        for (int32_t i = 0; i < grid.width * grid.height; i++) {
            const tin_point cell = tin_grid_point(&grid, i % grid.width, i / grid.width);
            if (!isnan(cell.z))
                assert_ok(context, TIN_ARRAY_PUSH(context, &hull.vertices, cell));
        }
        const tin_status status = tin_delaunay(context, &hull, TIN_INSERT_BY_FLIPS, NULL);
        tin_surface domain = {0};
        const tin_domain_settings settings = {.bridge_voids = true};
        assert_int_equal(tin_domain_of_grid(context, &grid, &settings, &domain), status);
        assert_near(tin_surface_plan_area(&domain), tin_surface_plan_area(&hull), 1e-11);
        assert_vertices_are_cells(&grid, &domain);
        assert_border_is_corners(&domain);
        tin_surface_free(&domain);
        tin_surface_free(&hull);
        tin_grid_free(&grid);
    }
}

static void what_cannot_be_covered_is_refused_with_the_cause(void **state)
{
    const struct {
        const char *cells;
        tin_domain_settings settings;
        const char *words;
    } cases[] = {
        {".........", {0}, "every cell is nodata"},
        {"#.......#", {0}, "only 2 valid cells"},
        {"###", {0}, "all 3 valid cells are collinear"},
        {"#...#...#", {.bridge_voids = true}, "all 3 valid cells are collinear"},
        {"#.#...#.#", {0}, "--voids bridge"},
        {"####.####", {.vertex_budget = 7}, "needs 8 vertices, but the budget is 7"},
    };
    for (size_t i = 0; i < TIN_COUNT_OF(cases); i++) {
        tin_grid grid = draw_grid(*state, 3, cases[i].cells);
        tin_surface domain = {0};
        assert_int_equal(tin_domain_of_grid(*state, &grid, &cases[i].settings, &domain),
                         TIN_ERROR_INPUT);
        assert_non_null(strstr(tin_context_error(*state), cases[i].words));
        tin_surface_free(&domain);
        tin_grid_free(&grid);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(every_small_mask_is_covered_as_defined),
        context_test(random_voids_are_left_out_as_defined),
        context_test(holes_islands_spurs_and_pinches_need_their_corners_alone),
        context_test(a_very_wide_nodata_corner_costs_one_vertex),
        context_test(bridging_covers_the_hull_of_the_valid_cells),
        context_test(what_cannot_be_covered_is_refused_with_the_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
