#include "support/testing.h"

#include "geom/predicates.h"
#include "support/terrains.h"
#include "terrain/scan.h"

static tin_grid random_grid(tin_context *context, tin_random *random, int round)
{
    return make_terrain(context, random,
                        (terrain_recipe){.width = round % 2 ? 12 : 70,
                                         .height = round % 2 ? 9 : 140,
                                         .noise = 2,
                                         .step = round % 3 ? 0 : 0.1,
                                         .void_share = 0.05,
                                         .row_metres = round % 4 < 2 ? 1 : 1.37,
                                         .row_skew = round % 5 ? 0 : 0.3});
}

/* Corners off the lattice fall on quarter cells, so that edges still pass through centres. */
static void random_triangle(tin_random *random, const tin_grid *grid, bool on_lattice,
                            tin_point corners[3])
{
    do {
        for (int i = 0; i < 3; i++) {
            tin_point source = {(double)tin_random_below(random, (uint64_t)grid->width),
                                (double)tin_random_below(random, (uint64_t)grid->height),
                                (float)(890 + 20 * tin_random_unit(random))};
            if (!on_lattice) {
                source.x += ((double)tin_random_below(random, 25) - 12) / 4;
                source.y += ((double)tin_random_below(random, 25) - 12) / 4;
            }
            corners[i] = tin_frame_source_to_plan(&grid->frame, source);
        }
    } while (tin_orientation(&corners[0], &corners[1], &corners[2]) <= 0);
}

/* The rule as stated: a centre on an edge is in if a step east, then a smaller one north, is. */
static bool is_under(const tin_grid *grid, const tin_point corners[3], unsigned rule,
                     int32_t column, int32_t row)
{
    const tin_point centre = tin_grid_point(grid, column, row);
    const tin_point nudged = {centre.x + 1e-4, centre.y + 1e-8, 0};
    for (int side = 0; side < 3; side++) {
        const tin_point *from = &corners[side];
        const tin_point *to = &corners[(side + 1) % 3];
        const int turn = tin_orientation(from, to, &centre);
        if (turn < 0 ||
            (turn == 0 && !(rule >> side & 1) && tin_orientation(from, to, &nudged) < 0))
            return false;
        if ((rule & TIN_SCAN_WITHOUT_CORNERS) && from->x == centre.x && from->y == centre.y)
            return false;
    }
    return !isnan(centre.z);
}

static double error_at(const tin_grid *grid, const tin_point p[3], int32_t column, int32_t row)
{
    const tin_point centre = tin_grid_point(grid, column, row);
    double weighted = 0;
    double total = 0;
    for (int i = 0; i < 3; i++) {
        const tin_point *a = &p[(i + 1) % 3];
        const tin_point *b = &p[(i + 2) % 3];
        const double area = (b->x - a->x) * (centre.y - a->y) - (b->y - a->y) * (centre.x - a->x);
        weighted += area * (p[i].z - centre.z);
        total += area;
    }
    return weighted / total;
}

static tin_scan_sums sums_by_brute_force(const tin_grid *grid, const tin_point corners[3],
                                         unsigned rule)
{
    tin_scan_sums sums = {0};
    for (int32_t row = 0; row < grid->height; row++) {
        for (int32_t column = 0; column < grid->width; column++) {
            if (!is_under(grid, corners, rule, column, row))
                continue;
            const double error = error_at(grid, corners, column, row);
            sums =
                (tin_scan_sums){sums.cells + 1, sums.sum + error, sums.absolute_sum + fabs(error),
                                sums.square_sum + error * error, fmax(sums.max, fabs(error))};
        }
    }
    return sums;
}

static void measurements_match_brute_force_with_every_kernel(void **state)
{
    tin_random random = {1};
    for (int round = 0; round < 30; round++) {
        tin_grid grid = random_grid(*state, &random, round);
        const tin_scanner plain = tin_scanner_with(&grid, TIN_SIMD_NONE);
        for (unsigned trial = 0; trial < 64; trial++) {
            tin_point p[3];
            random_triangle(&random, &grid, trial < 32, p);
            const unsigned rule = trial % 16;
            const tin_scan_sums expected = sums_by_brute_force(&grid, p, rule);
            const tin_scan_sums sums = tin_scan_triangle(&plain, &p[0], &p[1], &p[2], rule);
            assert_int_equal(sums.cells, expected.cells);
            assert_near(sums.sum, expected.sum, 1e-7);
            assert_near(sums.absolute_sum, expected.absolute_sum, 1e-7);
            assert_near(sums.square_sum, expected.square_sum, 1e-6);
            assert_near(sums.max, expected.max, 1e-9);
            for (tin_simd simd = TIN_SIMD_AVX2; simd <= tin_simd_of_processor(); simd++) {
                const tin_scanner scanner = tin_scanner_with(&grid, simd);
                const tin_scan_sums fast = tin_scan_triangle(&scanner, &p[0], &p[1], &p[2], rule);
                assert_memory_equal(&fast, &sums, sizeof sums);
            }
        }
        tin_grid_free(&grid);
    }
}

static bool nodes_of(const tin_grid *grid, const tin_point p[3], tin_node nodes[3])
{
    for (int i = 0; i < 3; i++) {
        nodes[i].z = (float)p[i].z;
        if (!tin_grid_cell_of(grid, &p[i], &nodes[i].column, &nodes[i].row))
            return false;
    }
    return true;
}

static tin_estimate estimate(const tin_scanner *scanner, const tin_point p[3], bool closed,
                             tin_cell *worst)
{
    tin_node nodes[3];
    if (!nodes_of(scanner->grid, p, nodes))
        return tin_scan_estimate(scanner, &p[0], &p[1], &p[2],
                                 closed ? TIN_SCAN_CLOSED : TIN_SCAN_OPEN, worst);
    return tin_scan_estimate_nodes(scanner, &nodes[0], &nodes[1], &nodes[2], closed, worst);
}

static void check_estimate(tin_scanner plain, tin_scanner best, const tin_point p[3], bool closed)
{
    const unsigned rule = closed ? TIN_SCAN_CLOSED : TIN_SCAN_OPEN;
    const tin_scan_sums expected = sums_by_brute_force(plain.grid, p, rule);
    tin_cell worst[2];
    const tin_estimate found[3] = {estimate(&plain, p, closed, &worst[0]),
                                   estimate(&best, p, closed, &worst[1]),
                                   estimate(&best, p, closed, NULL)};
    assert_near(found[0].cost, expected.square_sum, 1e-3 * (1 + expected.square_sum));
    assert_near(sqrtf(found[0].max_square), expected.max, 2e-3);
    assert_memory_equal(&found[0], &found[1], sizeof *found);
    tin_node nodes[3];
    if (nodes_of(plain.grid, p, nodes))
        assert_near(sqrtf(found[0].max_square), expected.max,
                    tin_scan_estimate_doubt(&nodes[0], &nodes[1], &nodes[2], expected.max) / 2);
    assert_memory_equal(&found[0], &found[2], sizeof *found);
    assert_memory_equal(&worst[0], &worst[1], sizeof *worst);
    if (expected.cells == 0)
        return;
    assert_true(is_under(plain.grid, p, rule, worst[0].column, worst[0].row));
    assert_near(fabs(error_at(plain.grid, p, worst[0].column, worst[0].row)), expected.max, 2e-3);
}

static void estimates_match_brute_force_with_every_kernel(void **state)
{
    tin_random random = {2};
    for (int round = 0; round < 30; round++) {
        tin_grid grid = random_grid(*state, &random, round);
        for (int trial = 0; trial < 60; trial++) {
            tin_point p[3];
            random_triangle(&random, &grid, trial < 44, p);
            check_estimate(tin_scanner_with(&grid, TIN_SIMD_NONE), tin_scanner_for(*state, &grid),
                           p, trial % 2);
        }
        tin_grid_free(&grid);
    }
}

/* Pick's theorem counts the centres, on both sides of the size where stepping gives way. */
static void long_triangles_hold_the_cells_that_picks_theorem_counts(void **state)
{
    tin_random random = {3};
    tin_grid grid = make_terrain(*state, &random, (terrain_recipe){.width = 8, .height = 40001});
    const tin_scanner scanner = tin_scanner_for(*state, &grid);
    const int32_t heights[] = {32766, 32767, 32768, 40000};
    for (int i = 0; i < 4; i++) {
        const tin_point p[3] = {tin_grid_point(&grid, 0, 0), tin_grid_point(&grid, 7, 0),
                                tin_grid_point(&grid, 6, heights[i])};
        const int shared_factor = (heights[i] % 2 ? 1 : 2) * (heights[i] % 3 ? 1 : 3);
        const int on_edges = 7 + 1 + shared_factor;
        assert_int_equal(tin_scan_triangle(&scanner, &p[0], &p[1], &p[2], TIN_SCAN_CLOSED).cells,
                         (7 * heights[i] + on_edges + 2) / 2);
    }
    tin_grid_free(&grid);
}

static void a_plane_of_whole_heights_has_no_error_at_all(void **state)
{
    tin_random random = {4};
    tin_grid grid = make_terrain(*state, &random, (terrain_recipe){.width = 90, .height = 70});
    for (int32_t row = 0; row < grid.height; row++)
        for (int32_t column = 0; column < grid.width; column++)
            grid.floats[tin_grid_index(&grid, column, row)] = (float)(2000 + 3 * column - 7 * row);
    const tin_scanner scanner = tin_scanner_for(*state, &grid);
    const tin_point p[3] = {tin_grid_point(&grid, 1, 3), tin_grid_point(&grid, 88, 14),
                            tin_grid_point(&grid, 30, 67)};
    const tin_scan_sums sums = tin_scan_triangle(&scanner, &p[0], &p[1], &p[2], TIN_SCAN_CLOSED);
    assert_true(sums.cells > 2000);
    assert_near(sums.max, 0, 0);
    tin_grid_free(&grid);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(measurements_match_brute_force_with_every_kernel),
        context_test(estimates_match_brute_force_with_every_kernel),
        context_test(long_triangles_hold_the_cells_that_picks_theorem_counts),
        context_test(a_plane_of_whole_heights_has_no_error_at_all),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
