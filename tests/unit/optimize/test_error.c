/* The error criterion, and the error limit that every criterion keeps. */
#include "delaunay/delaunay.h"
#include "optimizing.h"
#include "support/terrains.h"

enum { SIDE = 24 };

/* A TIN on some of a grid's cells; the others are the dropped points. */
typedef struct {
    tin_grid grid;
    tin_surface surface;
    tin_point_array dropped;
} sample;

static sample make_sample(tin_context *context, tin_random *random, uint32_t turn)
{
    const terrain_recipe recipe = {
        .width = SIDE, .height = SIDE, .noise = 1, .step = turn % 2, .row_metres = 1 + turn % 3};
    sample made = {.grid = make_terrain(context, random, recipe)};
    made.surface.frame = made.grid.frame;
    for (int32_t cell = 0; cell < SIDE * SIDE; cell++) {
        const tin_point point = tin_grid_point(&made.grid, cell % SIDE, cell / SIDE);
        tin_point_array *points =
            tin_random_below(random, 12) == 0 ? &made.surface.vertices : &made.dropped;
        assert_ok(context, TIN_ARRAY_PUSH(context, points, point));
    }
    assert_ok(context, tin_delaunay(context, &made.surface, TIN_INSERT_BY_FLIPS, NULL));
    return made;
}

static void free_sample(sample *made)
{
    tin_grid_free(&made->grid);
    tin_surface_free(&made->surface);
    tin_free(made->dropped.items);
}

static void use_sample(const sample *made, bool as_points, tin_optimize_options *options)
{
    options->grid = as_points ? NULL : &made->grid;
    options->dropped = as_points ? &made->dropped : NULL;
}

/* The largest absolute error, and the sum of squares. */
static cost_summary true_error(tin_context *context, const tin_surface *surface,
                               const tin_grid *grid)
{
    double *errors = errors_by_brute_force(context, surface, grid);
    cost_summary summary = {0};
    for (size_t cell = 0; cell < tin_grid_cell_count(grid); cell++) {
        if (isnan(errors[cell]))
            continue;
        summary.max = fmax(summary.max, fabs(errors[cell]));
        summary.sum += errors[cell] * errors[cell];
    }
    tin_free(errors);
    return summary;
}

static void error_criterion_lowers_the_true_squared_error(void **state)
{
    tin_context *context = *state;
    tin_random random = {1};
    for (uint32_t turn = 0; turn < 8; turn++) {
        sample made = make_sample(context, &random, turn);
        tin_optimize_options options = choose(context, "error", NULL, NULL, 3);
        use_sample(&made, turn >= 4, &options);
        tin_surface best;
        const tin_optimize_result result = optimize_copy(context, &made.surface, options, &best);
        const double tolerance = 1e-6 * result.before;
        assert_near(result.before, true_error(context, &made.surface, &made.grid).sum, tolerance);
        assert_near(result.after, true_error(context, &best, &made.grid).sum, tolerance);
        assert_true(result.after < result.before);
        assert_true(order_by_brute_force(&best, &made.surface) <= 3);
        for (uint32_t edge = 0; edge < tin_mesh_edge_count(&best.mesh); edge++) {
            if (edge > best.mesh.link[edge] || !is_flippable(&best, edge))
                continue;
            tin_surface flipped = copy_tin(context, &best);
            tin_mesh_flip(&flipped.mesh, edge);
            if (order_by_brute_force(&flipped, &made.surface) <= 3)
                assert_true(true_error(context, &flipped, &made.grid).sum >
                            result.after - tolerance);
            tin_surface_free(&flipped);
        }
        tin_surface_free(&best);
        free_sample(&made);
    }
}

static void worst_triangle_error_is_reported_as_it_is_left(void **state)
{
    tin_context *context = *state;
    tin_random random = {2};
    int improved = 0;
    for (uint32_t turn = 0; turn < 80; turn++) {
        sample made = make_sample(context, &random, turn);
        tin_optimize_options options = choose(context, "error", "max", NULL, INT32_MAX);
        use_sample(&made, false, &options);
        tin_surface best;
        const tin_optimize_result result = optimize_copy(context, &made.surface, options, &best);
        options.is_delaunay = false;
        const tin_optimize_result again = optimize_copy(context, &best, options, NULL);
        assert_true(again.before == result.after);
        assert_int_equal(again.flips, 0);
        assert_int_equal(again.order, result.order);
        improved += result.after < result.before;
        tin_surface_free(&best);
        free_sample(&made);
    }
    assert_true(improved >= 10);
}

/* Criterion, objective and solver. */
static const char *const METHODS[][3] = {
    {"abn", "sum", "lop"},      {"jnd", "max", "lop-inc"}, {"plc", "sum", "lop-inc"},
    {"dlp", "max", "exact"},    {"error", "sum", "lop"},   {"type-o", NULL, NULL},
    {"abn", NULL, "exact-kls"}, {"plc", "max", "lop"},     {"none", NULL, NULL},
};

static tin_optimize_options method_at(tin_context *context, uint32_t turn)
{
    const char *const *method = METHODS[turn % TIN_COUNT_OF(METHODS)];
    return choose(context, method[0], method[1], method[2], -1);
}

static void no_flip_breaks_the_error_limit(void **state)
{
    tin_context *context = *state;
    tin_random random = {3};
    int broken_without[2] = {0};
    uint64_t flips = 0;
    for (uint32_t turn = 0; turn < 540; turn++) {
        sample made = make_sample(context, &random, turn / 2);
        const double limit = true_error(context, &made.surface, &made.grid).max;
        tin_optimize_options options = method_at(context, turn);
        use_sample(&made, turn % 2, &options);
        tin_surface surface;
        (void)optimize_copy(context, &made.surface, options, &surface);
        broken_without[turn % 2] += true_error(context, &surface, &made.grid).max > limit + 1e-5;
        tin_surface_free(&surface);

        /* A limit that was never met still lets nothing get worse. */
        options.max_error = turn & 2 ? limit : limit / 2;
        flips += optimize_copy(context, &made.surface, options, &surface).flips;
        assert_true(true_error(context, &surface, &made.grid).max <= limit + 1e-5);
        tin_surface_free(&surface);
        free_sample(&made);
    }
    assert_true(broken_without[0] > 3 && broken_without[1] > 3 && flips > 1000);
}

static void survives_the_failure_of_each_allocation(void **state)
{
    tin_context *context = *state;
    tin_random random = {4};
    sample made = make_sample(context, &random, 0);
    for (uint32_t turn = 0; turn < 2 * TIN_COUNT_OF(METHODS); turn++) {
        tin_optimize_options options = method_at(context, turn);
        use_sample(&made, turn % 2, &options);
        options.is_delaunay = turn % 3 == 0;
        options.buffer_percent = 5;
        options.max_error = 100;
        tin_status status = TIN_ERROR_MEMORY;
        for (long failing = 1; status != TIN_OK; failing++) {
            tin_surface surface = copy_tin(context, &made.surface);
            tin_optimize_result result;
            atomic_store(&context->failing_allocation, failing);
            status = tin_optimize(context, &surface, &options, &result);
            const bool has_failed = atomic_exchange(&context->failing_allocation, 0) == 0;
            assert_int_equal(status, has_failed ? TIN_ERROR_MEMORY : TIN_OK);
            assert_ok(context, tin_surface_validate(context, &surface));
            tin_surface_free(&surface);
        }
    }
    free_sample(&made);
}

static void error_criterion_needs_other_heights(void **state)
{
    tin_context *context = *state;
    tin_random random = {5};
    tin_surface surface = make_tin(context, &random, (tin_recipe){.points = 20});
    const tin_optimize_options options = choose(context, "error", NULL, NULL, 3);
    tin_optimize_result result;
    assert_int_equal(tin_optimize(context, &surface, &options, &result), TIN_ERROR_USAGE);
    assert_non_null(strstr(tin_context_error(context), "thin the points"));
    tin_surface_free(&surface);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(error_criterion_lowers_the_true_squared_error),
        context_test(worst_triangle_error_is_reported_as_it_is_left),
        context_test(no_flip_breaks_the_error_limit),
        context_test(survives_the_failure_of_each_allocation),
        context_test(error_criterion_needs_other_heights),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
