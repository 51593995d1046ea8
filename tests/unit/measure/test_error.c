#include "support/testing.h"

#include <stdlib.h>

#include "geom/predicates.h"
#include "measure/error.h"
#include "measure/sweep.h"
#include "support/terrains.h"

static void split_at(tin_surface *surface, uint32_t vertex)
{
    const tin_point *point = &surface->vertices.items[vertex];
    for (uint32_t t = 0; t < surface->mesh.triangle_count; t++) {
        int sum = 0;
        uint32_t on_edge = TIN_NONE;
        for (uint32_t edge = 3 * t; edge < 3 * t + 3; edge++) {
            const int turn =
                tin_orientation(tin_surface_origin(surface, edge),
                                tin_surface_origin(surface, tin_edge_next(edge)), point);
            sum += turn;
            on_edge = turn == 0 ? edge : on_edge;
        }
        uint32_t facing[4];
        if (sum == 3)
            tin_mesh_split_triangle(&surface->mesh, t, vertex, facing);
        else if (sum == 2)
            tin_mesh_split_edge(&surface->mesh, on_edge, vertex, facing);
        if (sum >= 2)
            return;
    }
}

/* Random splits of a rectangle a little larger than the grid, less a third of the triangles: full
 * of slivers, holes and pinch points. */
static tin_surface ragged_surface(tin_context *context, tin_random *random, const tin_grid *grid)
{
    enum { VERTICES = 400 };
    tin_surface surface = {.frame = grid->frame};
    assert_ok(context, tin_mesh_reserve(context, &surface.mesh, (size_t)2 * VERTICES));
    const double columns[4] = {0, grid->width + 1, grid->width + 1, 0};
    const double rows[4] = {-2, -2, grid->height - 1, grid->height - 1};
    for (uint32_t i = 0; i < VERTICES; i++) {
        const double off = i % 5 == 0 ? 0.5 : 0;
        const tin_point source = {
            i < 4 ? columns[i] : (double)tin_random_below(random, (uint64_t)grid->width) + off,
            i < 4 ? rows[i] : (double)tin_random_below(random, (uint64_t)grid->height),
            890 + 20 * tin_random_unit(random)};
        assert_ok(context, TIN_ARRAY_PUSH(context, &surface.vertices,
                                          tin_frame_source_to_plan(&grid->frame, source)));
    }
    tin_mesh_add_triangle(&surface.mesh, 0, 1, 2);
    tin_mesh_attach(&surface.mesh, tin_mesh_add_triangle(&surface.mesh, 0, 2, 3), 2);
    for (uint32_t vertex = 4; vertex < VERTICES; vertex++)
        split_at(&surface, vertex);
    for (uint32_t t = 0; t < surface.mesh.triangle_count; t++)
        if (tin_random_below(random, 3) == 0)
            tin_mesh_discard(&surface.mesh, t);
    assert_ok(context, tin_surface_compact(context, &surface));
    return surface;
}

static int by_size(const void *a, const void *b)
{
    const double difference = fabs(*(const double *)a) - fabs(*(const double *)b);
    return (difference > 0) - (difference < 0);
}

static tin_error_summary summarise(double *errors, size_t count)
{
    tin_error_summary summary = {0};
    for (size_t i = 0; i < count; i++)
        if (!isnan(errors[i]))
            errors[summary.cells++] = errors[i];
    qsort(errors, summary.cells, sizeof *errors, by_size);
    for (size_t i = summary.cells; i-- > 0;) {
        summary.rmse += errors[i] * errors[i] / (double)summary.cells;
        summary.mae += fabs(errors[i]) / (double)summary.cells;
        summary.bias += errors[i] / (double)summary.cells;
        summary.max = fmax(summary.max, fabs(errors[i]));
        if (100 * (i + 1) >= 95 * summary.cells)
            summary.le95 = fabs(errors[i]);
    }
    summary.rmse = sqrt(summary.rmse);
    return summary;
}

typedef struct {
    const tin_grid *grid;
    double *unseen;
} tally;

static void tick_off(void *data, int32_t column, int32_t row, int32_t count, const double *errors)
{
    const tally *cells = data;
    for (int32_t i = 0; i < count; i++) {
        double *expected = &cells->unseen[tin_grid_index(cells->grid, column + i, row)];
        if (!isnan(errors[i]))
            assert_near(errors[i], *expected, 1e-9);
        *expected = isnan(errors[i]) ? *expected : NAN;
    }
}

static void every_covered_cell_counts_once(void **state)
{
    tin_context *context = *state;
    tin_random random = {5};
    for (int round = 0; round < 12; round++) {
        const bool is_coarse = round >= 10;
        tin_grid grid = make_terrain(context, &random,
                                     (terrain_recipe){is_coarse ? 340 : 40, is_coarse ? 520 : 30,
                                                      .noise = 1, .step = round % 2 * 0.1,
                                                      .void_share = 0.1, .row_metres = round % 3});
        tin_surface surface = ragged_surface(context, &random, &grid);
        assert_int_equal(tin_is_worth_sweeping(&surface, &grid), is_coarse);
        tally cells = {&grid, errors_by_brute_force(context, &surface, &grid)};
        assert_ok(context, tin_visit_errors(context, &surface, &grid, tick_off, &cells));
        assert_int_equal(summarise(cells.unseen, tin_grid_cell_count(&grid)).cells, 0);
        tin_free(cells.unseen);

        double *errors = errors_by_brute_force(context, &surface, &grid);
        const tin_error_summary expected = summarise(errors, tin_grid_cell_count(&grid));
        tin_error_summary found[2];
        for (int i = 0; i < 2; i++) {
            tin_context_set_threads(context, 1 + 2 * i);
            assert_ok(context, tin_measure_error(context, &surface, &grid, true, &found[i]));
        }
        assert_memory_equal(&found[0], &found[1], sizeof *found);
        assert_int_equal(found->cells, expected.cells);
        assert_near(found->rmse, expected.rmse, 1e-9);
        assert_near(found->mae, expected.mae, 1e-9);
        assert_near(found->bias, expected.bias, 1e-9);
        assert_near(found->le95, expected.le95, 1e-9);
        assert_near(found->max, expected.max, 1e-9);
        tin_free(errors);
        tin_surface_free(&surface);
        tin_grid_free(&grid);
    }
}

/* Large enough to be sampled, with stripes that make every sample of rows misleading. */
static void le95_is_exact_whatever_the_sample_suggests(void **state)
{
    tin_context *context = *state;
    tin_random random = {6};
    tin_grid grid = make_terrain(context, &random, (terrain_recipe){.width = 40, .height = 9000});
    tin_surface surface = {.frame = grid.frame};
    assert_ok(context, tin_mesh_reserve(context, &surface.mesh, 2));
    for (int32_t i = 0; i < 4; i++) {
        const tin_point corner = tin_grid_plan(&grid, i % 3 ? 39 : 0, i / 2 * 8999, 0);
        assert_ok(context, TIN_ARRAY_PUSH(context, &surface.vertices, corner));
    }
    tin_mesh_add_triangle(&surface.mesh, 0, 1, 2);
    tin_mesh_attach(&surface.mesh, tin_mesh_add_triangle(&surface.mesh, 0, 2, 3), 2);

    const size_t count = tin_grid_cell_count(&grid);
    double *errors = tin_alloc(context, count, sizeof *errors);
    assert_non_null(errors);
    const double stripe_gains[] = {1, 1000, 0};
    for (size_t round = 0; round < 2 * TIN_COUNT_OF(stripe_gains); round++) {
        for (size_t i = 0; i < count; i++) {
            const double gain = i / 40 % 3 == 0 ? stripe_gains[round / 2] : 1;
            const double spike = gain * pow(tin_random_unit(&random), 20);
            errors[i] = grid.floats[i] = (float)(round % 2 ? floor(4 * spike) : spike);
        }
        tin_error_summary found;
        assert_ok(context, tin_measure_error(context, &surface, &grid, true, &found));
        assert_near(found.le95, summarise(errors, count).le95, 1e-12);
    }
    tin_free(errors);
    tin_surface_free(&surface);
    tin_grid_free(&grid);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(every_covered_cell_counts_once),
        context_test(le95_is_exact_whatever_the_sample_suggests),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
