/* The seam's polyline against brute force, and the work folder's format against a stored tile. */
#include "base/random.h"
#include "mesh/validate.h"
#include "pipeline/tiles/mesh.h"
#include "support/scratch.h"

enum { POINTS = 11 };

/* Of the polyline through the points whose bits are set; infinite if it breaks the rule. */
static double cost_of(const tin_profile_point *points, unsigned kept, const tin_profile_rule *rule)
{
    double cost = 0;
    for (int from = 0, to = 1; to < POINTS; to++) {
        if (!(kept >> to & 1))
            continue;
        const double run = points[to].along - points[from].along;
        cost += isinf(rule->vertex_cost) ? 1e5 : rule->vertex_cost;
        for (int i = from + 1; i < to; i++) {
            const double error =
                ((points[from].z - points[i].z) * run +
                 (points[to].z - points[from].z) * (points[i].along - points[from].along)) /
                run;
            cost += fabs(error) > rule->max_error || run > rule->longest ? INFINITY : error * error;
        }
        from = to;
    }
    return cost;
}

static void a_seam_is_the_best_of_all_polylines(void **state)
{
    tin_random random = {1};
    for (int trial = 0; trial < 600; trial++) {
        tin_profile_point points[POINTS];
        for (int i = 0; i < POINTS; i++)
            points[i] = (tin_profile_point){i + (i == 0 ? 0.25 : 0),
                                            1000 + (double)tin_random_below(&random, 5)};
        const tin_profile_rule rule = {trial % 4 == 3 ? INFINITY : trial % 4,
                                       trial % 3 ? INFINITY : 4, trial % 5 < 3 ? INFINITY : 2.5, 0};
        uint32_t next[POINTS];
        assert_ok(*state, tin_simplify_profile(*state, points, POINTS, &rule, next));
        unsigned kept = 1;
        for (uint32_t i = 0; i < POINTS - 1; i = next[i])
            kept |= 1U << next[i];
        double best = INFINITY;
        for (unsigned inner = 0; inner < 1U << (POINTS - 2); inner++)
            best = fmin(best, cost_of(points, 1U | inner << 1 | 1U << (POINTS - 1), &rule));
        assert_near(cost_of(points, kept, &rule), best, 1e-6);
    }
}

/* If this fails, the format has changed: raise TIN_STORE_VERSION, and store a new sample. */
static void a_stored_tile_reads_and_writes_the_same(void **state)
{
    tin_context *context = *state;
    const tin_store samples = {.folder = "tests/reference"};
    const uint64_t expected = hash_of_file("tests/reference/mesh-1-0.tile");
    tin_record stored = {.context = context};
    tin_stored found;
    tin_fingerprint fingerprint;
    assert_ok(context, tin_store_get(&samples, "mesh-1-0", &found, &fingerprint, &stored));
    assert_int_equal(found, TIN_STORED_WHOLE);
    tin_finished_tile tile = {0};
    tin_record_finished_tile(&stored, &tile);
    assert_ok(context, stored.status);
    assert_int_equal(stored.cursor, stored.bytes.count);

    /* Columns 5 to 10 of three rows: level at 100, but for one cell of 101 inside. */
    assert_ok(context, tin_surface_validate(context, &tile.surface));
    assert_int_equal(tile.surface.vertices.count, 4);
    assert_int_equal(tile.surface.mesh.triangle_count, 2);
    for (size_t i = 0; i < 4; i++) {
        const tin_point corner = tile.surface.vertices.items[i];
        assert_true(fabs(corner.x - 7.5) == 2.5 && fabs(corner.y - 1) == 1 && corner.z == 100);
    }
    assert_int_equal(tile.sums.vertices, 2);
    assert_int_equal(tile.sums.cells, 15);
    assert_true(tile.sums.error_sum == -1 && tile.sums.square_sum == 1 && tile.sums.max_error == 1);
    assert_true(tile.sums.shaped_triangles == 2 && isnan(tile.sums.cost_after));
    assert_near(tile.sums.aspect_max, 2.9 - 2 / sqrt(3), 1e-12);
    assert_true(tile.errors.count == 2 && tile.errors.items[0].count == 14);
    assert_int_equal(tile.checkpoints.count, 3);

    void *scratch;
    assert_int_equal(enter_scratch(&scratch), 0);
    tin_record written = {.context = context};
    tin_record_finished_tile(&written, &tile);
    assert_ok(context, tin_store_put(&(tin_store){.folder = "."}, "copy", fingerprint, &written));
    assert_int_equal(hash_of_file("copy.tile"), expected);
    assert_int_equal(leave_scratch(&scratch), 0);
    tin_record_free(&written);

    /* A checksum cannot tell a record that was cut short before it was stored. */
    for (stored.bytes.count--; stored.bytes.count > 0; stored.bytes.count--) {
        tin_finished_tile_free(&tile);
        stored.cursor = 0;
        stored.status = TIN_OK;
        tin_record_finished_tile(&stored, &tile);
        assert_int_equal(stored.status, TIN_ERROR_INPUT);
    }
    tin_finished_tile_free(&tile);
    tin_record_free(&stored);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(a_seam_is_the_best_of_all_polylines),
        context_test(a_stored_tile_reads_and_writes_the_same),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
