#include <stdio.h>
#include <stdlib.h>

#include "delaunay/delaunay.h"
#include "optimizing.h"

static const char *const EDGE_CRITERIA[] = {"abn", "jnd", "wabn", "dlp", "dfp"};

static FILE *open_reference(const char *name, char *line, int size)
{
    char path[256];
    snprintf(path, sizeof path, "tests/reference/%s", name);
    FILE *file = fopen(path, "r");
    assert_non_null(file);
    assert_non_null(fgets(line, size, file));
    return file;
}

static double next_number(void)
{
    return strtod(strtok(NULL, ","), NULL);
}

static tin_surface read_reference(tin_context *context, const char *name)
{
    char line[128];
    FILE *file = open_reference(name, line, sizeof line);
    tin_surface surface = {.frame = tin_frame_of_points(1, 1, 1)};
    while (fgets(line, sizeof line, file)) {
        char *rest = line;
        tin_point point;
        point.x = strtod(rest, &rest);
        point.y = strtod(rest + 1, &rest);
        point.z = strtod(rest + 1, &rest);
        assert_ok(context, TIN_ARRAY_PUSH(context, &surface.vertices, point));
    }
    fclose(file);
    assert_ok(context, tin_delaunay(context, &surface, TIN_INSERT_BY_FLIPS, NULL));
    return surface;
}

static uint32_t count_flippable_quads(tin_context *context, const tin_surface *surface)
{
    tin_order_counter counter = {0};
    assert_ok(context, tin_order_counter_create(context, surface, true, &counter));
    const tin_mesh *mesh = &surface->mesh;
    uint32_t halves = 0;
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(mesh); edge++) {
        if (!is_flippable(surface, edge))
            continue;
        const uint32_t left = tin_mesh_apex(mesh, edge);
        const uint32_t right = tin_mesh_apex(mesh, mesh->link[edge]);
        halves += tin_order_of_triangle(&counter, mesh->origin[edge], right, left, 1) == 1 &&
                  tin_order_of_triangle(&counter, tin_mesh_target(mesh, edge), left, right, 1) == 1;
    }
    tin_order_counter_free(&counter);
    return halves / 2;
}

static void matches_the_reference_values(void **state)
{
    tin_context *context = *state;
    char line[128];
    FILE *file = open_reference("expected.csv", line, sizeof line);
    int rows = 0;
    for (; fgets(line, sizeof line, file); rows++) {
        const char *name = strtok(line, ",");
        const char *criterion = strtok(NULL, ",");
        tin_surface start = read_reference(context, name);
        assert_near(start.mesh.triangle_count, next_number(), 0);
        assert_near(count_flippable_quads(context, &start), next_number(), 0);
        const double delaunay = next_number();
        const double optimum = next_number();
        for (size_t solver = TIN_SOLVER_EXACT; solver <= TIN_SOLVER_EXACT_KLS; solver++) {
            tin_surface best;
            const tin_optimize_result result = optimize_copy(
                context, &start,
                choose(context, criterion, NULL, tin_solver_name(solver, NULL), -1), &best);
            assert_near(result.before, delaunay, 1e-8 * delaunay);
            assert_near(result.after, optimum, 1e-8 * optimum);
            assert_near(costs_from_gradients(&best, criterion, NULL).max, optimum, 1e-8 * optimum);
            assert_int_equal(result.order, 1);
            tin_surface_free(&best);
        }
        const double by_flips =
            optimize_copy(context, &start, choose(context, criterion, NULL, "lop", 1), NULL).after;
        /* With abn, every run of improving flips on hills_40b ends above the optimum. On hills_40a
         * two first flips give the same worst cost. One ends at 34.99; lop takes the other, which
         * leaves its own five edges lower, and reaches the optimum. */
        if (strcmp(criterion, "abn") == 0 && strcmp(name, "hills_40b.csv") == 0)
            assert_true(by_flips > 1.09 * optimum);
        if (strcmp(criterion, "abn") == 0 && strcmp(name, "hills_40a.csv") == 0)
            assert_near(by_flips, optimum, 1e-8 * optimum);
        assert_true(by_flips > optimum * (1 - 1e-8));
        tin_surface_free(&start);
    }
    fclose(file);
    assert_int_equal(rows, 12);
}

enum { SEEN_SLOTS = 1 << 16 };

typedef struct {
    tin_surface *surface;
    const tin_surface *start;
    uint64_t seen[SEEN_SLOTS];
    double best[TIN_COUNT_OF(EDGE_CRITERIA)];
} enumeration;

static bool is_new(enumeration *all)
{
    const uint64_t hash = triangles_hash(&all->surface->mesh);
    size_t slot = hash % SEEN_SLOTS;
    while (all->seen[slot] != 0 && all->seen[slot] != hash)
        slot = (slot + 1) % SEEN_SLOTS;
    const bool was_empty = all->seen[slot] == 0;
    all->seen[slot] = hash;
    return was_empty;
}

/* Flips lead from any triangulation to every other, of whatever order. */
static void enumerate(enumeration *all)
{
    if (!is_new(all))
        return;
    if (order_by_brute_force(all->surface, all->start) <= 1) {
        for (size_t index = 0; index < TIN_COUNT_OF(EDGE_CRITERIA); index++)
            all->best[index] =
                fmin(all->best[index],
                     costs_from_gradients(all->surface, EDGE_CRITERIA[index], NULL).max);
    }
    tin_mesh *mesh = &all->surface->mesh;
    uint32_t origins[64];
    uint32_t links[64];
    const size_t bytes = tin_mesh_edge_count(mesh) * sizeof(uint32_t);
    assert_true(bytes <= sizeof origins);
    memcpy(origins, mesh->origin, bytes);
    memcpy(links, mesh->link, bytes);
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(mesh); edge++) {
        if (edge > mesh->link[edge] || !is_flippable(all->surface, edge))
            continue;
        tin_mesh_flip(mesh, edge);
        enumerate(all);
        memcpy(mesh->origin, origins, bytes);
        memcpy(mesh->link, links, bytes);
    }
}

static void agrees_with_full_enumeration(void **state)
{
    tin_context *context = *state;
    tin_random random = {1};
    enumeration *all = test_malloc(sizeof *all);
    int improved = 0;
    for (uint32_t turn = 0; turn < 240; turn++) {
        tin_surface start = make_tin(context, &random, varied_recipe(turn, 8 + turn % 3));
        tin_surface scratch = copy_tin(context, &start);
        *all = (enumeration){.surface = &scratch,
                             .start = &start,
                             .best = {INFINITY, INFINITY, INFINITY, INFINITY, INFINITY}};
        enumerate(all);
        for (size_t index = 0; index < 2 * TIN_COUNT_OF(EDGE_CRITERIA); index++) {
            const char *criterion = EDGE_CRITERIA[index / 2];
            const double best = all->best[index / 2];
            const char *solver = index % 2 == 0 ? "exact" : "exact-kls";
            tin_surface solved;
            const tin_optimize_result result = optimize_copy(
                context, &start, choose(context, criterion, NULL, solver, 1), &solved);
            assert_near(result.after, best, cost_tolerance(best));
            assert_near(costs_from_gradients(&solved, criterion, NULL).max, best,
                        cost_tolerance(best));
            assert_true(order_by_brute_force(&solved, &start) <= 1);
            improved += result.after < result.before;
            tin_surface_free(&solved);
        }
        tin_surface_free(&scratch);
        tin_surface_free(&start);
    }
    test_free(all);
    assert_true(improved > 500);
}

static double worst_at_order_zero(tin_context *context, const tin_surface *surface,
                                  const char *criterion)
{
    return optimize_copy(context, surface, choose(context, criterion, NULL, NULL, 0), NULL).after;
}

/* Returns how many flips there are. */
static uint64_t assert_each_flip_is_needed(tin_context *context, const tin_surface *solved,
                                           const tin_surface *start, const char *criterion)
{
    const double optimum = worst_at_order_zero(context, solved, criterion);
    uint64_t flips = 0;
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(&solved->mesh); edge++) {
        if (edge > solved->mesh.link[edge] || !is_flippable(solved, edge) ||
            triangle_order_by_brute_force(solved, start, edge / 3) == 0)
            continue;
        tin_surface undone = copy_tin(context, solved);
        tin_mesh_flip(&undone.mesh, edge);
        if (triangle_order_by_brute_force(&undone, start, edge / 3) == 0) {
            flips++;
            assert_true(worst_at_order_zero(context, &undone, criterion) > optimum);
        }
        tin_surface_free(&undone);
    }
    return flips;
}

static void beats_flipping_and_makes_no_needless_flip(void **state)
{
    tin_context *context = *state;
    tin_random random = {2};
    uint64_t flips[2] = {0};
    for (uint32_t turn = 0; turn < 200; turn++) {
        const char *criterion = EDGE_CRITERIA[turn % TIN_COUNT_OF(EDGE_CRITERIA)];
        tin_surface start = make_tin(context, &random, varied_recipe(turn, 80));
        tin_surface solved;
        const tin_optimize_result exact =
            optimize_copy(context, &start, choose(context, criterion, NULL, "exact", 1), &solved);
        const tin_optimize_result published =
            optimize_copy(context, &start, choose(context, criterion, NULL, "exact-kls", 1), NULL);
        const tin_optimize_result local =
            optimize_copy(context, &start, choose(context, criterion, NULL, "lop", 1), NULL);
        assert_true(exact.after <= local.after);
        assert_true(exact.after == published.after);
        assert_true(published.order <= 1);
        assert_int_equal(assert_each_flip_is_needed(context, &solved, &start, criterion),
                         exact.flips);
        flips[0] += exact.flips;
        flips[1] += published.flips;
        tin_surface_free(&solved);
        tin_surface_free(&start);
    }
    assert_true(flips[0] > 50 && flips[1] > 5 * flips[0]);
}

static void refuses_a_mesh_that_is_not_delaunay(void **state)
{
    tin_context *context = *state;
    tin_random random = {3};
    tin_surface surface = make_tin(context, &random, (tin_recipe){.points = 40});
    tin_optimize_options options = choose(context, "abn", NULL, "exact", 1);
    options.is_delaunay = false;
    (void)optimize_copy(context, &surface, options, NULL);
    scramble(&surface, &random, 40);
    tin_optimize_result result;
    assert_int_equal(tin_optimize(context, &surface, &options, &result), TIN_ERROR_USAGE);
    assert_non_null(strstr(tin_context_error(context), "starts from a Delaunay TIN"));
    tin_surface_free(&surface);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(matches_the_reference_values),
        context_test(agrees_with_full_enumeration),
        context_test(beats_flipping_and_makes_no_needless_flip),
        context_test(refuses_a_mesh_that_is_not_delaunay),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
