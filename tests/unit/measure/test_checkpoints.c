#include "measure/checkpoints.h"
#include "support/oracles.h"
#include "support/terrains.h"
#include "support/testing.h"

enum { SIDE = 30, CELLS = SIDE * SIDE };

/* A TIN with holes over most of a grid with voids. */
typedef struct {
    tin_context *context;
    tin_grid grid;
    tin_surface surface;
    double *errors;
} scene;

static int create_scene(void **state)
{
    scene *made = *state = test_malloc(sizeof *made);
    tin_context *context = made->context = tin_context_create();
    tin_random random = {1};
    made->grid = make_terrain(context, &random,
                              (terrain_recipe){.width = SIDE, .height = SIDE, .void_share = 0.2});
    made->surface =
        make_tin(context, &random, (tin_recipe){.points = 600, .lattice = 27, .hole_share = 0.5});
    made->surface.frame = made->grid.frame;
    made->errors = errors_by_brute_force(context, &made->surface, &made->grid);
    return 0;
}

static int free_scene(void **state)
{
    scene *made = *state;
    tin_free(made->errors);
    tin_surface_free(&made->surface);
    tin_grid_free(&made->grid);
    tin_context_free(made->context);
    test_free(made);
    return 0;
}

static size_t draw(const scene *made, uint64_t count, uint64_t seed, int times_drawn[CELLS])
{
    tin_point_array points = {0};
    assert_ok(made->context, tin_draw_checkpoints(made->context, &made->surface, &made->grid, count,
                                                  seed, &points));
    for (size_t index = 0; index < points.count; index++)
        times_drawn[(int)(points.items[index].y * SIDE + points.items[index].x)]++;
    tin_free(points.items);
    return points.count;
}

static void draws_covered_cells_evenly_and_without_repeats(void **state)
{
    const scene *made = *state;
    int all[CELLS] = {0};
    const size_t covered = draw(made, 10 * CELLS, 0, all);
    int often[CELLS] = {0};
    for (uint64_t seed = 0; seed < 200; seed++)
        assert_int_equal(draw(made, covered / 2, seed, often), covered / 2);
    for (int cell = 0; cell < CELLS; cell++) {
        assert_int_equal(all[cell], !isnan(made->errors[cell]));
        assert_near(often[cell], 100 * all[cell], 35 * all[cell]); /* five standard deviations */
    }
    int twice[CELLS] = {0};
    assert_int_equal(draw(made, 50, 7, twice) + draw(made, 50, 7, twice), 100);
    for (int cell = 0; cell < CELLS; cell++)
        assert_true(twice[cell] == 0 || twice[cell] == 2);
}

static void at_every_cell_agrees_with_the_scanner(void **state)
{
    const scene *made = *state;
    tin_context *context = made->context;
    tin_point points[CELLS];
    for (int cell = 0; cell < CELLS; cell++)
        points[cell] = tin_grid_point(&made->grid, cell % SIDE, cell / SIDE);
    tin_error_summary found;
    tin_error_summary expected;
    assert_ok(context, tin_measure_checkpoints(context, &made->surface, points, CELLS, &found));
    assert_ok(context, tin_measure_error(context, &made->surface, &made->grid, true, &expected));
    assert_int_equal(found.cells, expected.cells);
    assert_near(found.rmse, expected.rmse, 1e-5);
    assert_near(found.mae, expected.mae, 1e-5);
    assert_near(found.bias, expected.bias, 1e-5);
    assert_near(found.le95, expected.le95, 1e-5);
    assert_near(found.max, expected.max, 1e-5);

    assert_ok(context,
              tin_measure_checkpoints(context, &made->surface, &(tin_point){-1, 0, 0}, 1, &found));
    assert_true(found.cells == 0 && isnan(found.rmse));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(draws_covered_cells_evenly_and_without_repeats),
        cmocka_unit_test(at_every_cell_agrees_with_the_scanner),
    };
    return cmocka_run_group_tests(tests, create_scene, free_scene);
}
