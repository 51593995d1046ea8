/* Small rasters with random voids, ties, tangled lines and options, cut into tiles, and held
 * against the checker and the untiled TIN. TINSMITH_CASES sets their number, and
 * TINSMITH_FIRST_CASE the first seed. */
#include <stdio.h>
#include <stdlib.h>

#include "support/lines.h"
#include "support/meshes.h"
#include "support/scratch.h"
#include "support/terrains.h"
#include "tinsmith/tinsmith.h"

#define PICK(random, ...) \
    ((const double[]){    \
        __VA_ARGS__}[tin_random_below(random, TIN_COUNT_OF(((double[]){__VA_ARGS__})))])

static bool one_in(tin_random *random, uint64_t count)
{
    return tin_random_below(random, count) == 0;
}

/* Its cell centres are at whole eastings, from (0, 0). */
static tin_frame write_dem(tin_context *context, tin_random *random, terrain_recipe recipe)
{
    tin_grid grid = make_terrain(context, random, recipe);
    for (uint64_t lakes = recipe.void_share > 0 ? tin_random_below(random, 5) : 0; lakes--;) {
        const int32_t column = (int32_t)tin_random_below(random, (uint64_t)grid.width);
        const int32_t row = (int32_t)tin_random_below(random, (uint64_t)grid.height);
        for (int32_t i = 0; i < 25; i++)
            if (column + i % 5 < grid.width && row + i / 5 < grid.height)
                assert_ok(context,
                          tin_grid_store(context, &grid,
                                         tin_grid_index(&grid, column + i % 5, row + i / 5),
                                         &(double){NAN}, 1));
    }
    FILE *file = fopen("dem.asc", "w");
    assert_non_null(file);
    fprintf(file, "ncols %d\nnrows %d\nxllcenter 0\nyllcenter 0\ndx 1\ndy %g\nNODATA_value -9999\n",
            grid.width, grid.height, recipe.row_metres);
    for (int32_t row = grid.height; row-- > 0;)
        for (int32_t column = 0; column < grid.width; column++) {
            const double height = tin_grid_height(&grid, column, row);
            fprintf(file, "%.3f%c", isnan(height) ? -9999 : height,
                    column + 1 < grid.width ? ' ' : '\n');
        }
    assert_int_equal(fclose(file), 0);
    tin_grid_free(&grid);
    return tin_frame_of_lattice((const double[]){0, 1, 0, 0, 0, recipe.row_metres}, 1, 1, 1);
}

static void write_lines(const char *path, tin_line_set set, const tin_frame *frame, bool as_rings,
                        bool with_heights)
{
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs("id,WKT\n", file);
    for (size_t line = 0; line < set.lines.count; line++) {
        const bool has_heights = with_heights && line % 2 == 0;
        fprintf(file, "%zu,\"%s(", line,
                as_rings      ? "POLYGON("
                : has_heights ? "LINESTRING Z"
                              : "LINESTRING");
        for (size_t i = 0; i < set.lines.items[line].count; i++) {
            const tin_point map =
                tin_frame_plan_to_map(frame, set.points.items[set.lines.items[line].first + i]);
            fprintf(file, "%s%.17g %.17g", i > 0 ? "," : "", map.x, map.y);
            if (has_heights)
                fprintf(file, " %.17g", 900 + map.x / 3);
        }
        fputs(as_rings ? "))\"\n" : ")\"\n", file);
    }
    assert_int_equal(fclose(file), 0);
    tin_line_set_free(&set);
}

typedef struct {
    tin_build_options options;
    bool has_surveyed_lines;
} scene;

static void choose_targets(tin_random *random, tin_build_options *options)
{
    static const char *const SELECTIONS[] = {"refine", "refine", "refine", "greedy",
                                             "greedy", "vip",    "all"};
    static const char *const CRITERIA[] = {"abn", "plc", "error", "type-o"};
    const uint64_t selection = tin_random_below(random, TIN_COUNT_OF(SELECTIONS));
    options->select = SELECTIONS[selection];
    if (selection < 5 && one_in(random, 2))
        options->max_error.value = PICK(random, 0, 0.05, 0.5, 1, 1, 2, 50);
    if (selection < 5 && one_in(random, 3))
        options->rmse.value = PICK(random, 0, 0.02, 0.2, 1);
    if (selection < 6 && one_in(random, 3))
        options->vertex_percent = PICK(random, 10, 30, 70, 100);
    if (selection < 3)
        options->fit_heights = one_in(random, 2);
    else if (one_in(random, 2))
        options->criterion = CRITERIA[tin_random_below(random, TIN_COUNT_OF(CRITERIA))];
}

static scene make_scene(tin_context *context, tin_random *random)
{
    scene made = {0};
    tin_build_options_init(&made.options, sizeof made.options);
    terrain_recipe recipe = {.width = 2 + (int32_t)tin_random_below(random, 24)};
    recipe.height = 2 + (int32_t)tin_random_below(random, 24);
    recipe.noise = PICK(random, 0, 0.1, 1, 5);
    recipe.step = PICK(random, 0, 0, 1, 4, 1000);
    recipe.void_share = PICK(random, 0, 0.001, 0.03, 0.1, 0.3);
    recipe.row_metres = PICK(random, 1, 1, 1.37, 0.2);
    const tin_frame frame = write_dem(context, random, recipe);
    const int side = recipe.width > recipe.height ? recipe.width : recipe.height;
    if (one_in(random, 3)) {
        made.options.clip = "clip.csv";
        write_lines("clip.csv", random_lines(context, random, &frame, side, true), &frame, true,
                    false);
    }
    if (one_in(random, 2)) {
        made.options.breaklines = "lines.csv";
        made.has_surveyed_lines = one_in(random, 2);
        write_lines("lines.csv", random_lines(context, random, &frame, side, false), &frame, false,
                    made.has_surveyed_lines);
    }
    choose_targets(random, &made.options);
    return made;
}

typedef struct {
    tin_report *built, *checked;
} reports;

static tin_status build_and_check(tin_context *context, const tin_build_options *options,
                                  reports *made)
{
    (void)remove("tin.ply");
    TIN_TRY(tin_run_build(context, "dem.asc", "tin.ply", NULL, options, NULL, &made->built));
    return tin_run_check(context, "tin.ply", "dem.asc", NULL, NULL, NULL, NULL, &made->checked);
}

static bool differ(const tin_report *a, const tin_report *b, const char *key, double tolerance)
{
    const double first = tin_report_number(a, key);
    const double second = tin_report_number(b, key);
    return isnan(first) != isnan(second) || fabs(first - second) > tolerance;
}

static const char *fault_in_targets(const scene *given, const tin_report *built)
{
    const tin_build_options *options = &given->options;
    const double vertices = tin_report_number(built, "tin.vertices");
    const double budget = tin_report_number(built, "settings.vertices");
    if (vertices > budget)
        return "too many vertices";
    const bool has_target = !isnan(options->max_error.value) || !isnan(options->rmse.value);
    const bool is_excused = !isnan(budget) || given->has_surveyed_lines ||
                            (options->criterion && !isnan(options->rmse.value));
    if (has_target && !is_excused && tin_report_number(built, "error.cells") > 0 &&
        !(tin_report_number(built, "error.max") <= options->max_error.value + 1e-8) &&
        !(tin_report_number(built, "error.rmse") <= options->rmse.value + 1e-8))
        return "no target was reached";
    return NULL;
}

static const char *fault_in(const scene *given, const reports *tiled, const reports *whole)
{
    static const char *const MEASURED[] = {"tin.vertices", "tin.triangles", "error.cells",
                                           "error.rmse",   "error.max",     "checkpoints.mae"};
    for (size_t i = 0; i < TIN_COUNT_OF(MEASURED); i++)
        if (differ(tiled->built, tiled->checked, MEASURED[i], 1e-4))
            return MEASURED[i];
    /* Lines move by a millimetre here and there, which may join or part a clip's tangles. */
    const bool is_clipped = given->options.clip;
    if (differ(tiled->checked, whole->checked, "tin.plan_area", is_clipped ? 0.1 : 1e-3))
        return "area";
    if (!is_clipped && (differ(tiled->checked, whole->checked, "topology.parts", 0) ||
                        differ(tiled->checked, whole->checked, "topology.holes", 0) ||
                        differ(tiled->built, whole->built, "error.uncovered", 0)))
        return "a crack";
    return fault_in_targets(given, tiled->built);
}

/* NULL if all is well. A raster may cover nothing, and a budget may not hold the outline. */
static const char *fault_in_case(tin_context *context, uint64_t seed, bool *was_built)
{
    tin_random random = {tin_hash(seed)};
    scene given = make_scene(context, &random);
    reports whole = {0};
    reports tiled = {0};
    const char *fault = NULL;
    if (build_and_check(context, &given.options, &whole) == TIN_OK) {
        assert_false(isnan(tin_report_number(whole.checked, "tin.plan_area") +
                           tin_report_number(whole.checked, "topology.parts") +
                           tin_report_number(whole.checked, "topology.holes")));
        given.options.tile = 8;
        *was_built = build_and_check(context, &given.options, &tiled) == TIN_OK;
        if (*was_built)
            fault = fault_in(&given, &tiled, &whole);
        else if (!strstr(tin_context_error(context), "give --vertices"))
            fault = tin_context_error(context);
    }
    tin_report_free(whole.built);
    tin_report_free(whole.checked);
    tin_report_free(tiled.built);
    tin_report_free(tiled.checked);
    return fault;
}

static void random_tiles_are_watertight_and_keep_their_promises(void **state)
{
    tin_context *context = *state;
    tin_context_set_threads(context, 1);
    const uint64_t count = number_from_environment("TINSMITH_CASES", 200);
    const uint64_t first = number_from_environment("TINSMITH_FIRST_CASE", 0);
    uint64_t built = 0;
    uint64_t faults = 0;
    for (uint64_t seed = first; seed < first + count; seed++) {
        bool was_built = false;
        const char *fault = fault_in_case(context, seed, &was_built);
        if (fault)
            print_error("case %llu: %s\n", (unsigned long long)seed, fault);
        faults += fault != NULL;
        built += was_built;
    }
    assert_int_equal(faults, 0);
    assert_true(built > count / 2);
}

static tin_status build_in_tiles(tin_context *context, const void *options)
{
    const tin_status status =
        tin_run_build(context, "dem.asc", "tin.ply", NULL, options, NULL, NULL);
    (void)remove("tin.ply");
    assert_int_equal(count_entries(), 2);
    return status;
}

static void any_allocation_may_fail_and_leaves_no_file(void **state)
{
    tin_context *context = *state;
    tin_context_set_threads(context, 1);
    tin_random random = {1};
    write_dem(context, &random,
              (terrain_recipe){.width = 10, .height = 3, .noise = 1, .row_metres = 1});
    write_text_file("lines.csv", "id,WKT\n1,\"LINESTRING(1 0.5,8 1.2)\"\n");
    tin_build_options options;
    tin_build_options_init(&options, sizeof options);
    options.tile = 8;
    options.select = "greedy";
    options.rmse.value = 100;
    options.breaklines = "lines.csv";
    fail_each_allocation(context, build_in_tiles, &options);
    options.select = "vip";
    options.rmse.value = NAN;
    options.vertices = 20;
    options.breaklines = NULL;
    fail_each_allocation(context, build_in_tiles, &options);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(random_tiles_are_watertight_and_keep_their_promises),
        scratch_test(any_allocation_may_fail_and_leaves_no_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
