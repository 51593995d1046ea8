#include "delaunay/delaunay.h"
#include "optimize/buffer.h"
#include "optimizing.h"

static const char *const CRITERIA[] = {"abn", "jnd", "wabn", "dlp", "dfp", "plc", "abn"};
static const int64_t ORDERS[] = {1, 2, 3, 8, INT32_MAX};

static double value_of(const tin_surface *surface, const tin_optimize_options *options,
                       const bool *left_out)
{
    const cost_summary costs = costs_from_gradients(surface, options->criterion->name, left_out);
    return options->objective == TIN_OBJECTIVE_MAX ? costs.max : costs.sum;
}

static void assert_no_improving_flip(tin_context *context, const tin_surface *surface,
                                     const tin_surface *start, const tin_optimize_options *options,
                                     const bool *left_out)
{
    const double value = value_of(surface, options, left_out);
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(&surface->mesh); edge++) {
        const uint32_t twin = surface->mesh.link[edge];
        if (edge > twin || !is_flippable(surface, edge) || left_out[edge / 3] || left_out[twin / 3])
            continue;
        tin_surface flipped = copy_tin(context, surface);
        tin_mesh_flip(&flipped.mesh, edge);
        if (triangle_order_by_brute_force(&flipped, start, edge / 3) <= options->order &&
            triangle_order_by_brute_force(&flipped, start, twin / 3) <= options->order)
            assert_true(value_of(&flipped, options, left_out) > value - cost_tolerance(value));
        tin_surface_free(&flipped);
    }
}

static bool *buffer_of(tin_context *context, const tin_surface *surface, double percent)
{
    bool *flags = test_calloc(surface->mesh.triangle_count, sizeof *flags);
    tin_order_counter counter = {0};
    assert_ok(context, tin_order_counter_create(context, surface, true, &counter));
    if (percent > 0)
        assert_ok(context, tin_mark_buffer(context, surface, &counter.tree, percent, flags));
    tin_order_counter_free(&counter);
    return flags;
}

static void assert_held_parts_stay(const tin_surface *surface, const tin_surface *start,
                                   const bool *left_out)
{
    uint64_t constraints = 0;
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(&start->mesh); edge++) {
        if (left_out[edge / 3])
            assert_int_equal(surface->mesh.origin[edge], start->mesh.origin[edge]);
        if (!tin_mesh_is_free(&start->mesh, edge))
            constraints += tin_hash((uint64_t)start->mesh.origin[edge] << 32 |
                                    tin_mesh_target(&start->mesh, edge));
        if (!tin_mesh_is_free(&surface->mesh, edge))
            constraints -= tin_hash((uint64_t)surface->mesh.origin[edge] << 32 |
                                    tin_mesh_target(&surface->mesh, edge));
    }
    assert_int_equal(constraints, 0);
}

static void ends_at_a_local_optimum_within_the_order(void **state)
{
    tin_context *context = *state;
    tin_random random = {1};
    int improved = 0;
    for (uint32_t turn = 0; turn < 400; turn++) {
        const tin_recipe recipe = varied_recipe(turn, 60);
        tin_surface start = make_tin(context, &random, recipe);
        tin_optimize_options options = choose(context, CRITERIA[turn % 7], turn & 8 ? "sum" : "max",
                                              turn & 16 ? "lop-inc" : "lop", ORDERS[turn % 5]);
        options.buffer_percent = turn % 3 == 0 && recipe.hole_share == 0 ? 20 : 0;
        bool *left_out = buffer_of(context, &start, options.buffer_percent);
        tin_surface surface;
        const tin_optimize_result result = optimize_copy(context, &start, options, &surface);

        assert_near(result.before, value_of(&start, &options, left_out),
                    cost_tolerance(result.before));
        assert_near(result.after, value_of(&surface, &options, left_out),
                    cost_tolerance(result.after));
        assert_true(result.after <= result.before);
        assert_int_equal(result.order, order_by_brute_force(&surface, &start));
        assert_true(result.order <= options.order);
        assert_true(result.shape.aspect_mean == tin_measure_shape(&surface, left_out).aspect_mean);
        assert_held_parts_stay(&surface, &start, left_out);
        assert_no_improving_flip(context, &surface, &start, &options, left_out);
        improved += result.after < result.before;
        test_free(left_out);
        tin_surface_free(&surface);
        tin_surface_free(&start);
    }
    assert_true(improved > 250);
}

static void incremental_solver_never_gets_worse(void **state)
{
    tin_context *context = *state;
    tin_random random = {2};
    int steps_down = 0;
    for (uint32_t turn = 0; turn < 64; turn++) {
        tin_surface start = make_tin(context, &random, varied_recipe(turn, 100));
        double last = INFINITY;
        for (int64_t order = 0; order <= 13; order++) {
            const tin_optimize_options options =
                choose(context, CRITERIA[turn % 7], turn & 8 ? "sum" : "max", "lop-inc",
                       order < 13 ? order : INT32_MAX);
            const double value = optimize_copy(context, &start, options, NULL).after;
            assert_true(value <= last);
            steps_down += order > 1 && value < last;
            last = value;
        }
        tin_surface_free(&start);
    }
    assert_true(steps_down > 200);
}

static tin_surface make_lattice(tin_context *context, int side, double (*height)(int, int))
{
    tin_surface surface = {.frame = tin_frame_of_points(1, 1, 1)};
    for (int y = 0; y < side; y++) {
        for (int x = 0; x < side; x++)
            assert_ok(context,
                      TIN_ARRAY_PUSH(context, &surface.vertices, (tin_point){x, y, height(x, y)}));
    }
    assert_ok(context, tin_delaunay(context, &surface, TIN_INSERT_BY_FLIPS, NULL));
    return surface;
}

static double rising_valley(int x, int y)
{
    return (x - y) * (x - y) / 1024.0;
}

static double falling_valley(int x, int y)
{
    return (x + y - 19) * (x + y - 19) / 1024.0;
}

/* In one of the two, the diagonals run across the valley, and all 684 inner sides tie at the
 * worst cost. A flip lowers four of them, and the optimum is the diagonals' own cost. */
static void ties_at_the_worst_cost_do_not_stall(void **state)
{
    tin_context *context = *state;
    tin_surface valleys[] = {make_lattice(context, 20, rising_valley),
                             make_lattice(context, 20, falling_valley)};
    for (size_t solver = 0; solver <= TIN_SOLVER_EXACT; solver++) {
        const tin_optimize_options options =
            choose(context, "jnd", NULL, tin_solver_name(solver, NULL), 1);
        uint64_t flips = 0;
        for (int valley = 0; valley < 2; valley++) {
            const tin_optimize_result result =
                optimize_copy(context, &valleys[valley], options, NULL);
            assert_near(result.after, 2 * sqrt(2) / 1024, 1e-15);
            flips += result.flips;
        }
        assert_true(flips >= 684 / 4);
    }
    tin_surface_free(&valleys[0]);
    tin_surface_free(&valleys[1]);
}

static double tilted_plane(int x, int y)
{
    return 1000.1 + 0.1 * x + 0.7 * y;
}

static void rounding_on_a_plane_causes_no_flips(void **state)
{
    tin_context *context = *state;
    tin_surface plane = make_lattice(context, 12, tilted_plane);
    for (size_t turn = 0; turn < 14; turn++) {
        const tin_optimize_options options =
            choose(context, CRITERIA[turn % 7], turn % 2 ? "sum" : "max", NULL, INT32_MAX);
        const tin_optimize_result result = optimize_copy(context, &plane, options, NULL);
        assert_int_equal(result.flips, 0);
        assert_near(result.after, 0, 0);
    }
    tin_surface_free(&plane);
}

static double distance_to_border(const tin_surface *surface, const tin_point *point)
{
    double least = INFINITY;
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(&surface->mesh); edge++) {
        if (!tin_mesh_is_border(&surface->mesh, edge))
            continue;
        const tin_point *a = tin_surface_origin(surface, edge);
        const tin_point *b = tin_surface_origin(surface, tin_edge_next(edge));
        const double angle = atan2(b->y - a->y, b->x - a->x);
        const double along = (point->x - a->x) * cos(angle) + (point->y - a->y) * sin(angle);
        const double across = (point->y - a->y) * cos(angle) - (point->x - a->x) * sin(angle);
        const double beyond = fmax(0, fmax(-along, along - hypot(b->x - a->x, b->y - a->y)));
        least = fmin(least, hypot(beyond, across));
    }
    return least < 1e-12 ? 0 : least;
}

static void buffer_is_the_vertices_nearest_the_outline(void **state)
{
    enum { POINTS = 600 };
    tin_context *context = *state;
    tin_random random = {3};
    for (uint32_t turn = 0; turn < 12; turn++) {
        tin_surface surface = make_tin(
            context, &random, (tin_recipe){.points = POINTS, .hole_share = 0.01 * (turn % 2)});
        const size_t count = surface.vertices.count;
        const double percent = 0.1 + 9 * turn;
        double distances[POINTS];
        bool is_near[POINTS];
        for (size_t vertex = 0; vertex < count; vertex++)
            distances[vertex] = distance_to_border(&surface, &surface.vertices.items[vertex]);
        for (size_t vertex = 0; vertex < count; vertex++) {
            int nearer = 0;
            for (size_t other = 0; other < count; other++)
                nearer += distances[other] < distances[vertex];
            is_near[vertex] = nearer < round(count * percent / 100);
        }
        bool *flags = buffer_of(context, &surface, percent);
        for (uint32_t triangle = 0; triangle < surface.mesh.triangle_count; triangle++) {
            const uint32_t *corners = &surface.mesh.origin[3 * triangle];
            assert_int_equal(flags[triangle],
                             is_near[corners[0]] || is_near[corners[1]] || is_near[corners[2]]);
        }
        test_free(flags);
        tin_surface_free(&surface);
    }
}

static void warns_when_the_buffer_covers_everything(void **state)
{
    tin_context *context = *state;
    tin_surface surface = make_lattice(context, 3, rising_valley);
    tin_optimize_options options = choose(context, "abn", NULL, NULL, 3);
    options.buffer_percent = 5;
    const tin_optimize_result result = optimize_copy(context, &surface, options, NULL);
    assert_true(isnan(result.before) && isnan(result.after) && isnan(result.shape.aspect_mean));
    assert_int_equal(context->warning_count, 1);
    assert_non_null(strstr(context->warnings[0], "--boundary-buffer 0"));
    tin_surface_free(&surface);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(ends_at_a_local_optimum_within_the_order),
        context_test(incremental_solver_never_gets_worse),
        context_test(ties_at_the_worst_cost_do_not_stall),
        context_test(rounding_on_a_plane_causes_no_flips),
        context_test(buffer_is_the_vertices_nearest_the_outline),
        context_test(warns_when_the_buffer_covers_everything),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
