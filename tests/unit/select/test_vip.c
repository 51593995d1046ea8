#include "delaunay/region.h"
#include "geom/segment.h"
#include "select/vip.h"
#include "support/meshes.h"
#include "support/terrains.h"
#include "support/testing.h"
#include "terrain/domain.h"

/* In metres from the raster's first cell, through the map's own transform. */
static tin_point ground_point(const tin_grid *grid, int32_t column, int32_t row)
{
    const tin_frame *frame = &grid->frame;
    const double *m = frame->to_map;
    return (tin_point){(column * m[1] + row * m[2]) * frame->east_metres,
                       (column * m[4] + row * m[5]) * frame->north_metres,
                       tin_grid_height(grid, column, row) * frame->height_metres};
}

/* The distance from a point to a line in space, as an area over a length. */
static double plain_significance(const tin_grid *grid, int32_t column, int32_t row)
{
    static const int32_t STEPS[4][2] = {{0, 1}, {1, 0}, {1, 1}, {1, -1}};
    const tin_point p = ground_point(grid, column, row);
    double sum = 0;
    int lines = 0;
    for (int i = 0; i < 4; i++) {
        const tin_point a = ground_point(grid, column - STEPS[i][0], row - STEPS[i][1]);
        const tin_point b = ground_point(grid, column + STEPS[i][0], row + STEPS[i][1]);
        if (isnan(a.z) || isnan(b.z))
            continue;
        const tin_point u = {b.x - a.x, b.y - a.y, b.z - a.z};
        const tin_point v = {p.x - a.x, p.y - a.y, p.z - a.z};
        sum += hypot(hypot(u.y * v.z - u.z * v.y, u.z * v.x - u.x * v.z), u.x * v.y - u.y * v.x) /
               hypot(hypot(u.x, u.y), u.z);
        lines++;
    }
    return lines > 0 ? sum / lines : 0;
}

static tin_surface make_domain(tin_context *context, const tin_grid *grid)
{
    tin_surface domain = {0};
    assert_ok(context, tin_domain_of_grid(context, grid, &(tin_domain_settings){0}, &domain));
    return domain;
}

static tin_surface make_vip(tin_context *context, const tin_grid *grid, uint32_t budget)
{
    tin_surface surface = make_domain(context, grid);
    assert_ok(context, tin_select_vip(context, grid, budget, &surface));
    assert_ok(context, tin_delaunay_rebuild(context, &surface, TIN_INSERT_BY_FLIPS));
    assert_constrained_delaunay(context, &surface);
    return surface;
}

/* Some are wider than the runs that are rated at a time, and some in degrees and feet. */
static tin_grid varied_grid(tin_context *context, tin_random *random, int32_t turn)
{
    const terrain_recipe recipe = {.width = turn % 8 == 7 ? 300 : 12 + turn,
                                   .height = turn % 8 == 7 ? 5 : 40 - turn,
                                   .noise = 2,
                                   .step = turn % 3 * 0.7,
                                   .void_share = turn % 2 ? 0.02 : 0,
                                   .row_skew = turn % 5 ? 0 : 0.4};
    tin_grid grid = make_terrain(context, random, recipe);
    if (turn % 4 == 2)
        grid.frame =
            tin_frame_of_lattice((double[]){-72, 1e-5, 0, 44, 0, 1e-5}, 79541, 111122, 0.3048);
    return grid;
}

static void significance_agrees_with_its_definition(void **state)
{
    tin_random random = {1};
    for (int32_t turn = 0; turn < 24; turn++) {
        tin_grid grid = varied_grid(*state, &random, turn);
        tin_surface domain = make_domain(*state, &grid);
        float *significance = NULL;
        assert_ok(*state, tin_vip_significance(*state, &grid, &domain, &significance));
        for (int32_t i = 0; i < grid.width * grid.height; i++) {
            const tin_point cell = tin_grid_point(&grid, i % grid.width, i / grid.width);
            if (triangle_holding(&domain, &cell) == TIN_NONE ||
                vertex_at(&domain, &cell) != TIN_NONE)
                assert_true(isnan(significance[i]));
            else
                assert_near(significance[i],
                            plain_significance(&grid, i % grid.width, i / grid.width), 1e-6);
        }
        tin_free(significance);
        tin_surface_free(&domain);
        tin_grid_free(&grid);
    }
}

static bool is_on_border(const tin_surface *surface, uint32_t vertex)
{
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(&surface->mesh); edge++)
        if (surface->mesh.origin[edge] == vertex && tin_mesh_is_border(&surface->mesh, edge))
            return true;
    return false;
}

static void the_budget_is_met_with_the_most_significant_cells(void **state)
{
    tin_random random = {2};
    for (int32_t turn = 0; turn < 24; turn++) {
        tin_grid grid = varied_grid(*state, &random, turn);
        const uint32_t budget = 200 + 7 * (uint32_t)turn;
        tin_surface surface = make_vip(*state, &grid, budget);
        assert_int_equal(surface.vertices.count, budget);
        double least_taken = INFINITY;
        double most_left = 0;
        for (int32_t i = 0; i < grid.width * grid.height; i++) {
            const tin_point cell = tin_grid_point(&grid, i % grid.width, i / grid.width);
            const double value = plain_significance(&grid, i % grid.width, i / grid.width);
            const uint32_t vertex = vertex_at(&surface, &cell);
            if (vertex == TIN_NONE && triangle_holding(&surface, &cell) != TIN_NONE)
                most_left = fmax(most_left, value);
            if (vertex != TIN_NONE && !is_on_border(&surface, vertex))
                least_taken = fmin(least_taken, value);
            if (vertex != TIN_NONE)
                assert_near(surface.vertices.items[vertex].z, cell.z, 0);
        }
        assert_true(isfinite(least_taken) && least_taken >= most_left - 1e-6);
        tin_surface_free(&surface);
        tin_grid_free(&grid);
    }
}

static void every_budget_is_met_until_the_cells_run_out(void **state)
{
    tin_grid grid = make_terrain(*state, &(tin_random){3}, (terrain_recipe){9, 7, .step = 2});
    for (uint32_t budget = 4; budget < 70; budget++) {
        tin_surface surface = make_vip(*state, &grid, budget);
        assert_int_equal(surface.vertices.count, budget < 63 ? budget : 63);
        tin_surface_free(&surface);
    }
    tin_grid_free(&grid);
}

/* Of the edges that have the flags. */
static double longest_edge(const tin_surface *surface, uint32_t flags)
{
    double longest = 0;
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(&surface->mesh); edge++)
        if ((surface->mesh.link[edge] & flags) == flags)
            longest =
                fmax(longest, tin_plan_distance(tin_surface_origin(surface, edge),
                                                tin_surface_origin(surface, tin_edge_next(edge))));
    return longest;
}

/* At worst, the cells taken are a square lattice and almost as many again. The squares' diagonals
 * are then twice the mean spacing; a random choice leaves much wider gaps. */
static void ties_are_spread_evenly(void **state)
{
    const terrain_recipe level = {230, 170, .step = 1000};
    tin_grid grid = make_terrain(*state, &(tin_random){4}, level);
    for (uint32_t budget = 200; budget < 9000; budget += budget / 2) {
        tin_surface surface = make_vip(*state, &grid, budget);
        const double spacing = sqrt(229.0 * 169 / budget);
        const double inner_spacing = sqrt(229.0 * 169 / (budget - 2 * (229 + 169) / spacing));
        assert_true(longest_edge(&surface, 0) < 2.05 * inner_spacing);
        double western = 0;
        double southern = 0;
        for (size_t i = 0; i < surface.vertices.count; i++) {
            western += surface.vertices.items[i].x < 115;
            southern += surface.vertices.items[i].y < 85;
        }
        assert_near(western, budget / 2.0, sqrt(budget));
        assert_near(southern, budget / 2.0, sqrt(budget));
        tin_surface_free(&surface);
    }
    tin_grid_free(&grid);
}

static void the_outline_is_sampled_at_the_mean_spacing(void **state)
{
    const terrain_recipe recipe = {200, 120, .noise = 0.1, .row_metres = 2};
    tin_grid grid = make_terrain(*state, &(tin_random){5}, recipe);
    for (uint32_t budget = 100; budget < 3000; budget *= 3) {
        tin_surface surface = make_vip(*state, &grid, budget);
        const double spacing = sqrt(199.0 * 119 * 2 / budget);
        assert_near(longest_edge(&surface, TIN_LINK_BORDER), spacing,
                    0.1 * spacing + recipe.row_metres);
        tin_surface_free(&surface);
    }
    tin_grid_free(&grid);
}

static void threads_do_not_change_the_choice(void **state)
{
    tin_grid grid = make_terrain(*state, &(tin_random){6}, (terrain_recipe){90, 200, .step = 1});
    uint64_t hashes[2];
    for (int i = 0; i < 2; i++) {
        tin_context_set_threads(*state, 1 + 3 * i);
        tin_surface surface = make_vip(*state, &grid, 900);
        hashes[i] = shape_hash(&surface);
        tin_surface_free(&surface);
    }
    assert_int_equal(hashes[0], hashes[1]);
    tin_grid_free(&grid);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(significance_agrees_with_its_definition),
        context_test(the_budget_is_met_with_the_most_significant_cells),
        context_test(every_budget_is_met_until_the_cells_run_out),
        context_test(ties_are_spread_evenly),
        context_test(the_outline_is_sampled_at_the_mean_spacing),
        context_test(threads_do_not_change_the_choice),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
