#include "geom/predicates.h"
#include "measure/shape.h"
#include "mesh/validate.h"
#include "select/adaptive.h"
#include "support/terrains.h"
#include "support/testing.h"
#include "terrain/domain.h"
#include "terrain/scan.h"

typedef enum { GREEDY, REFINE, HIGH, FITTED, METHOD_COUNT } method;

static const double MAX_ASPECT = 15;

static tin_status run_method(tin_context *context, method chosen, const tin_grid *grid,
                             tin_select_targets targets, tin_surface *surface)
{
    const tin_refine_settings settings = {MAX_ASPECT, chosen == HIGH, chosen == FITTED, false};
    return chosen == GREEDY ? tin_select_greedy(context, grid, &targets, surface)
                            : tin_select_refine(context, grid, &targets, &settings, surface);
}

static tin_surface outline_of(tin_context *context, const tin_grid *grid)
{
    tin_surface surface = {0};
    assert_ok(context, tin_domain_of_grid(context, grid, &(tin_domain_settings){0}, &surface));
    return surface;
}

typedef struct {
    uint32_t vertices, cells, lifted;
    uint64_t slivers, hash;
    double max_error, rmse;
    bool is_delaunay;
} outcome;

static bool is_delaunay(const tin_surface *surface)
{
    const tin_mesh *mesh = &surface->mesh;
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(mesh); edge++)
        if (tin_mesh_is_free(mesh, edge) &&
            tin_in_circle(tin_surface_origin(surface, edge),
                          tin_surface_origin(surface, tin_edge_next(edge)),
                          tin_surface_origin(surface, tin_edge_previous(edge)),
                          tin_surface_origin(surface, tin_edge_previous(mesh->link[edge]))))
            return false;
    return true;
}

static outcome judge(tin_context *context, const tin_surface *surface, const tin_grid *grid)
{
    assert_ok(context, tin_surface_validate(context, surface));
    outcome result = {.vertices = (uint32_t)surface->vertices.count,
                      .slivers = tin_count_slivers(surface, MAX_ASPECT),
                      .is_delaunay = is_delaunay(surface)};
    double *errors = errors_by_brute_force(context, surface, grid);
    for (size_t i = 0; i < tin_grid_cell_count(grid); i++) {
        if (isnan(errors[i]))
            continue;
        result.cells++;
        result.max_error = fmax(result.max_error, fabs(errors[i]));
        result.rmse += errors[i] * errors[i];
    }
    tin_free(errors);
    result.rmse = sqrt(result.rmse / result.cells);
    for (uint32_t vertex = 0; vertex < result.vertices; vertex++) {
        tin_cell cell;
        const tin_point *point = &surface->vertices.items[vertex];
        assert_true(tin_grid_cell_of(grid, point, &cell.column, &cell.row));
        result.lifted += point->z != tin_grid_height(grid, cell.column, cell.row);
    }
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(&surface->mesh); edge++) {
        uint64_t bits[3];
        memcpy(bits, tin_surface_origin(surface, edge), sizeof bits);
        for (int i = 0; i < 3; i++)
            result.hash = tin_hash(result.hash ^ bits[i]);
    }
    return result;
}

static outcome select_and_judge(tin_context *context, method chosen, const tin_grid *grid,
                                tin_select_targets targets)
{
    tin_surface surface = outline_of(context, grid);
    const uint32_t covered = judge(context, &surface, grid).cells;
    assert_ok(context, run_method(context, chosen, grid, targets, &surface));
    const outcome result = judge(context, &surface, grid);
    tin_surface_free(&surface);
    assert_int_equal(result.cells, covered);
    assert_true(chosen == FITTED || result.lifted == 0);
    assert_true(chosen != GREEDY || result.is_delaunay);
    return result;
}

static tin_select_targets budget(uint32_t vertices)
{
    return (tin_select_targets){vertices, NAN, NAN};
}

static tin_select_targets max_error(double error)
{
    return (tin_select_targets){0, error, NAN};
}

static tin_select_targets rmse(double error)
{
    return (tin_select_targets){0, NAN, error};
}

static const terrain_recipe RECIPES[] = {
    {.width = 70, .height = 55, .noise = 0.3},
    {.width = 48, .height = 60, .noise = 1, .step = 1},
    {.width = 50, .height = 50, .noise = 0.3, .void_share = 0.01},
    {.width = 60, .height = 40, .noise = 0.3, .step = 0.01, .row_metres = 1.37, .row_skew = 0.2},
    {.width = 300, .height = 4, .noise = 0.3},
};

static tin_grid terrain(tin_context *context, terrain_recipe recipe)
{
    tin_random random = {(uint64_t)recipe.width};
    return make_terrain(context, &random, recipe);
}

static void max_error_holds_at_every_cell(void **state)
{
    for (size_t i = 0; i < TIN_COUNT_OF(RECIPES); i++) {
        tin_grid grid = terrain(*state, RECIPES[i]);
        uint32_t counts[METHOD_COUNT];
        for (method chosen = GREEDY; chosen < METHOD_COUNT; chosen++) {
            const outcome result = select_and_judge(*state, chosen, &grid, max_error(0.5));
            assert_true(result.max_error <= 0.5 + 1e-12);
            counts[chosen] = result.vertices;
        }
        assert_true(counts[REFINE] < counts[GREEDY]);
        assert_true(counts[HIGH] < counts[REFINE]);
        assert_true(counts[FITTED] <= counts[REFINE]);
        tin_grid_free(&grid);
    }
}

static void a_max_error_of_zero_is_lossless(void **state)
{
    for (size_t i = 0; i < TIN_COUNT_OF(RECIPES); i++) {
        tin_grid grid = terrain(*state, RECIPES[i]);
        assert_near(select_and_judge(*state, GREEDY, &grid, max_error(0)).max_error, 0, 1e-11);
        assert_near(select_and_judge(*state, REFINE, &grid, max_error(0)).max_error, 0, 1e-11);
        assert_near(select_and_judge(*state, FITTED, &grid, rmse(0)).max_error, 0, 1e-11);
        tin_grid_free(&grid);
    }
}

static void a_budget_is_spent_exactly_and_each_method_beats_the_last(void **state)
{
    for (size_t i = 0; i < TIN_COUNT_OF(RECIPES) - 1; i++) {
        tin_grid grid = terrain(*state, RECIPES[i]);
        double errors[METHOD_COUNT];
        for (method chosen = GREEDY; chosen < METHOD_COUNT; chosen++) {
            const outcome result = select_and_judge(*state, chosen, &grid, budget(350));
            assert_int_equal(result.vertices, 350);
            errors[chosen] = result.rmse;
        }
        assert_true(errors[REFINE] < 0.85 * errors[GREEDY]);
        assert_true(errors[HIGH] < errors[REFINE]);
        assert_true(errors[FITTED] < errors[REFINE]);
        tin_grid_free(&grid);
    }
}

static void every_small_budget_is_kept(void **state)
{
    tin_grid grid = terrain(*state, (terrain_recipe){.width = 40, .height = 30, .noise = 0.3});
    for (uint32_t vertices = 4; vertices < 20; vertices++)
        for (method chosen = GREEDY; chosen < METHOD_COUNT; chosen++)
            assert_int_equal(select_and_judge(*state, chosen, &grid, budget(vertices)).vertices,
                             vertices);
    tin_grid_free(&grid);
}

static void an_rmse_is_met_with_little_to_spare(void **state)
{
    for (size_t i = 0; i < TIN_COUNT_OF(RECIPES) - 1; i++) {
        tin_grid grid = terrain(*state, RECIPES[i]);
        for (method chosen = GREEDY; chosen < METHOD_COUNT; chosen++) {
            const outcome result = select_and_judge(*state, chosen, &grid, rmse(0.15));
            assert_true(result.rmse <= 0.15);
            assert_true(result.rmse > 0.14);
        }
        tin_grid_free(&grid);
    }
}

static void set_height(tin_context *context, tin_grid *grid, size_t cell, double height)
{
    assert_ok(context, tin_grid_store(context, grid, cell, &height, 1));
}

/* Single precision has steps of 8 there. */
static void a_small_relief_far_from_zero_is_followed(void **state)
{
    tin_grid low = terrain(*state, RECIPES[2]);
    tin_grid high = terrain(*state, RECIPES[2]);
    for (size_t i = 0; i < tin_grid_cell_count(&low); i++)
        set_height(*state, &high, i, tin_grid_height_at(&low, i) - 1e8);
    for (method chosen = GREEDY; chosen < METHOD_COUNT; chosen++) {
        const outcome result = select_and_judge(*state, chosen, &high, budget(350));
        assert_int_equal(result.vertices, 350);
        assert_true(result.rmse < 1.1 * select_and_judge(*state, chosen, &low, budget(350)).rmse);
        assert_true(select_and_judge(*state, chosen, &high, rmse(0.15)).rmse <= 0.15);
        assert_true(select_and_judge(*state, chosen, &high, max_error(0.5)).max_error < 0.500001);
    }
    for (size_t i = 0; i < tin_grid_cell_count(&high); i++)
        set_height(*state, &high, i, 8000 + 1e-4 * (double)(i % (size_t)high.width));
    for (method chosen = GREEDY; chosen < METHOD_COUNT; chosen++)
        assert_int_equal(select_and_judge(*state, chosen, &high, max_error(0)).vertices, 4);
    tin_grid_free(&low);
    tin_grid_free(&high);
}

static void an_rmse_is_met_beside_a_huge_spike(void **state)
{
    tin_grid grid = terrain(*state, RECIPES[0]);
    set_height(*state, &grid, tin_grid_index(&grid, 30, 20), 1e7);
    for (method chosen = GREEDY; chosen < METHOD_COUNT; chosen++) {
        const outcome result = select_and_judge(*state, chosen, &grid, rmse(0.15));
        assert_true(result.rmse <= 0.15);
        assert_true(result.rmse > 0.14);
    }
    tin_grid_free(&grid);
}

static void the_first_target_reached_ends_the_run(void **state)
{
    tin_grid grid = terrain(*state, RECIPES[0]);
    for (method chosen = GREEDY; chosen <= REFINE; chosen++) {
        outcome result =
            select_and_judge(*state, chosen, &grid, (tin_select_targets){60, 0.1, NAN});
        assert_int_equal(result.vertices, 60);
        result = select_and_judge(*state, chosen, &grid, (tin_select_targets){2000, 1, NAN});
        assert_true(result.vertices < 400 && result.max_error <= 1);
        result = select_and_judge(*state, chosen, &grid, (tin_select_targets){0, 0.1, 0.5});
        assert_true(result.rmse <= 0.5 && result.max_error > 0.5);
        result = select_and_judge(*state, chosen, &grid, (tin_select_targets){0, 1, 0.01});
        assert_true(result.max_error <= 1 && result.rmse > 0.1);
    }
    tin_grid_free(&grid);
}

static void a_plane_needs_only_its_corners(void **state)
{
    tin_grid grid = terrain(*state, (terrain_recipe){.width = 200, .height = 5});
    for (int32_t row = 0; row < grid.height; row++)
        for (int32_t column = 0; column < grid.width; column++)
            grid.floats[tin_grid_index(&grid, column, row)] = (float)(100 + 3 * row - column / 4.0);
    const tin_select_targets targets[] = {budget(50), max_error(0), max_error(1), rmse(0.1)};
    for (size_t i = 0; i < TIN_COUNT_OF(targets); i++)
        for (method chosen = GREEDY; chosen < METHOD_COUNT; chosen++)
            assert_int_equal(select_and_judge(*state, chosen, &grid, targets[i]).vertices, 4);
    tin_grid_free(&grid);
}

/* Long straight ridges are where slivers pay most. */
static void refine_leaves_no_slivers(void **state)
{
    tin_grid grid = terrain(*state, (terrain_recipe){.width = 150, .height = 120});
    for (int32_t row = 0; row < grid.height; row++)
        for (int32_t column = 0; column < grid.width; column++)
            grid.floats[tin_grid_index(&grid, column, row)] = (float)sin((column + row / 9.0) / 3);
    const tin_select_targets targets[] = {budget(200), max_error(0.1), rmse(0.05)};
    for (size_t i = 0; i < TIN_COUNT_OF(targets); i++)
        for (method chosen = REFINE; chosen < METHOD_COUNT; chosen++)
            assert_int_equal(select_and_judge(*state, chosen, &grid, targets[i]).slivers, 0);
    tin_grid_free(&grid);
}

static void cells_thinner_than_the_aspect_limit_are_not_all_kept(void **state)
{
    tin_grid grid = terrain(
        *state, (terrain_recipe){.width = 70, .height = 55, .noise = 0.3, .row_metres = 50});
    const tin_select_targets targets[] = {max_error(0.5), rmse(0.15)};
    for (size_t i = 0; i < TIN_COUNT_OF(targets); i++)
        assert_true(select_and_judge(*state, REFINE, &grid, targets[i]).vertices <
                    tin_grid_cell_count(&grid) / 2);
    tin_grid_free(&grid);
}

/* Many patches, and a limit that Delaunay triangles often pass, on their seams too. */
static void a_tight_aspect_limit_holds_on_seams(void **state)
{
    tin_grid grid = terrain(*state, (terrain_recipe){.width = 200, .height = 200, .noise = 5});
    tin_surface surface = outline_of(*state, &grid);
    assert_ok(*state, tin_select_refine(*state, &grid, &(tin_select_targets){0, 2, NAN},
                                        &(tin_refine_settings){.max_aspect = 2}, &surface));
    assert_int_equal(tin_count_slivers(&surface, 2), 0);
    tin_surface_free(&surface);
    tin_grid_free(&grid);
}

/* A wavy outline, of many vertices, around a terrain that is rough on one side only. */
static tin_grid ragged_basin(tin_context *context)
{
    tin_grid grid = terrain(context, (terrain_recipe){.width = 240, .height = 240, .noise = 0.1});
    for (int32_t row = 0; row < grid.height; row++) {
        for (int32_t column = 0; column < grid.width; column++) {
            float *z = &grid.floats[tin_grid_index(&grid, column, row)];
            const double reach = 95 + 20 * sin(7 * atan2(row - 120, column - 120));
            *z = hypot(row - 120, column - 120) > reach ? NAN : (*z - 900) * (float)column / 100;
        }
    }
    return grid;
}

static void greedy_spends_a_budget_as_it_would_for_a_max_error(void **state)
{
    tin_grid grid = ragged_basin(*state);
    for (int i = 0; i < 6; i++) {
        const outcome by_error =
            select_and_judge(*state, GREEDY, &grid, max_error(4 * pow(0.7, i)));
        const outcome by_count = select_and_judge(*state, GREEDY, &grid, budget(by_error.vertices));
        assert_true(by_count.rmse <= 1.05 * by_error.rmse);
    }
    tin_grid_free(&grid);
}

static void slivers_over_bridged_voids_cost_no_accuracy(void **state)
{
    tin_grid grid = ragged_basin(*state);
    outcome results[2];
    for (int is_limited = 0; is_limited < 2; is_limited++) {
        tin_surface surface = {0};
        assert_ok(*state,
                  tin_domain_of_grid(*state, &grid, &(tin_domain_settings){.bridge_voids = true},
                                     &surface));
        const tin_refine_settings settings = {.max_aspect = is_limited ? MAX_ASPECT : INFINITY,
                                              .bridges_voids = true};
        assert_ok(*state, tin_select_refine(*state, &grid, &(tin_select_targets){900, NAN, NAN},
                                            &settings, &surface));
        results[is_limited] = judge(*state, &surface, &grid);
        tin_surface_free(&surface);
    }
    assert_true(results[1].rmse <= 1.05 * results[0].rmse);
    assert_true(results[1].max_error <= 1.5 * results[0].max_error);
    tin_grid_free(&grid);
}

static int note_progress(void *latest, const char *stage, double fraction)
{
    (void)stage;
    assert_true(fraction >= *(double *)latest && fraction <= 1);
    *(double *)latest = fraction;
    return 0;
}

static void progress_only_rises_with_several_targets(void **state)
{
    tin_grid grid = terrain(*state, RECIPES[0]);
    const tin_select_targets targets[] = {{100, 0.2, NAN}, {0, 0.5, 0.2}};
    for (size_t i = 0; i < TIN_COUNT_OF(targets); i++) {
        tin_surface surface = outline_of(*state, &grid);
        double latest = 0;
        tin_context_set_progress_callback(*state, note_progress, &latest);
        assert_ok(*state, run_method(*state, REFINE, &grid, targets[i], &surface));
        tin_context_set_progress_callback(*state, NULL, NULL);
        assert_true(latest > 0.5);
        tin_surface_free(&surface);
    }
    tin_grid_free(&grid);
}

static void threads_and_vector_instructions_change_nothing(void **state)
{
    tin_context *context = *state;
    tin_grid grid = terrain(context, (terrain_recipe){.width = 120, .height = 90, .noise = 0.5});
    const tin_select_targets targets[] = {budget(900), max_error(0.4)};
    const method methods[] = {GREEDY, REFINE, FITTED};
    for (size_t i = 0; i < TIN_COUNT_OF(targets); i++) {
        for (size_t m = 0; m < TIN_COUNT_OF(methods); m++) {
            context->threads = 1;
            context->plain_kernels = true;
            const uint64_t hash = select_and_judge(context, methods[m], &grid, targets[i]).hash;
            context->threads = 3;
            context->plain_kernels = false;
            assert_int_equal(select_and_judge(context, methods[m], &grid, targets[i]).hash, hash);
        }
    }
    tin_grid_free(&grid);
}

static void each_allocation_may_fail(void **state)
{
    tin_context *context = *state;
    context->threads = 1;
    tin_grid grid = terrain(context, (terrain_recipe){.width = 26, .height = 22, .noise = 1});
    const tin_select_targets targets[] = {budget(200), {500, 0.2, NAN}};
    for (size_t i = 0; i < TIN_COUNT_OF(targets); i++) {
        tin_status status = TIN_ERROR_MEMORY;
        long failing = 0;
        while (status != TIN_OK) {
            tin_surface surface = outline_of(context, &grid);
            context->failing_allocation = ++failing;
            status = run_method(context, REFINE, &grid, targets[i], &surface);
            assert_int_equal(status, context->failing_allocation > 0 ? TIN_OK : TIN_ERROR_MEMORY);
            context->failing_allocation = 0;
            tin_surface_free(&surface);
        }
        assert_true(failing > 50);
    }
    tin_grid_free(&grid);
}

static void a_cancelled_run_stops(void **state)
{
    tin_context *context = *state;
    tin_grid grid = terrain(context, RECIPES[0]);
    for (method chosen = GREEDY; chosen < METHOD_COUNT; chosen++) {
        tin_surface surface = outline_of(context, &grid);
        context->cancelled = true;
        assert_int_equal(run_method(context, chosen, &grid, budget(300), &surface), TIN_CANCELLED);
        context->cancelled = false;
        tin_surface_free(&surface);
    }
    tin_grid_free(&grid);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(max_error_holds_at_every_cell),
        context_test(a_max_error_of_zero_is_lossless),
        context_test(a_budget_is_spent_exactly_and_each_method_beats_the_last),
        context_test(every_small_budget_is_kept),
        context_test(an_rmse_is_met_with_little_to_spare),
        context_test(a_small_relief_far_from_zero_is_followed),
        context_test(an_rmse_is_met_beside_a_huge_spike),
        context_test(the_first_target_reached_ends_the_run),
        context_test(a_plane_needs_only_its_corners),
        context_test(refine_leaves_no_slivers),
        context_test(cells_thinner_than_the_aspect_limit_are_not_all_kept),
        context_test(a_tight_aspect_limit_holds_on_seams),
        context_test(greedy_spends_a_budget_as_it_would_for_a_max_error),
        context_test(slivers_over_bridged_voids_cost_no_accuracy),
        context_test(progress_only_rises_with_several_targets),
        context_test(threads_and_vector_instructions_change_nothing),
        context_test(each_allocation_may_fail),
        context_test(a_cancelled_run_stops),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
