/* The public API, as a caller sees it. */
#include <stdlib.h>

#include "base/memory.h"
#include "support/scratch.h"
#include "support/testing.h"
#include "tinsmith/tinsmith.h"

enum { COLUMNS = 23, ROWS = 17, CELLS = COLUMNS * ROWS };

static const double transform[6] = {1000, 10, 0, 5000, 0, -20};

static double height_at(int column, int row)
{
    return 100 + 9 * sin(0.4 * column) * cos(0.3 * row) + 0.1 * column * row;
}

static tin_status make_terrain(tin_context *context, bool as_points, tin_terrain **terrain)
{
    double heights[CELLS];
    double xyz[CELLS][3];
    for (int cell = 0; cell < CELLS; cell++) {
        const int row = cell / COLUMNS;
        xyz[cell][0] = 1005 + 10 * (cell % COLUMNS);
        xyz[cell][1] = 4990 - 20 * row;
        xyz[cell][2] = heights[cell] = height_at(cell % COLUMNS, row);
    }
    return as_points ? tin_terrain_from_points(context, xyz[0], CELLS, NULL, terrain)
                     : tin_terrain_from_heights(context, heights, COLUMNS, ROWS, transform, NULL,
                                                terrain);
}

/* The terrain is freed first, which callers may do. */
static tin_status make_model(tin_context *context, bool as_points, const tin_build_options *options,
                             tin_model **model)
{
    tin_terrain *terrain;
    *model = NULL;
    TIN_TRY(make_terrain(context, as_points, &terrain));
    const tin_status status = tin_build(context, terrain, options, model);
    tin_terrain_free(terrain);
    return status;
}

static tin_build_options options_for(const char *select, int64_t vertices, const char *criterion)
{
    tin_build_options options;
    tin_build_options_init(&options, sizeof options);
    options.select = select;
    options.vertices = vertices;
    options.criterion = criterion;
    return options;
}

typedef struct {
    double xyz[CELLS][3];
    uint32_t corners[2 * CELLS][3];
} mesh_copy;

static void copy_mesh(const tin_model *model, mesh_copy *copy)
{
    memset(copy, 0, sizeof *copy);
    tin_model_get_vertices(model, copy->xyz[0]);
    tin_model_get_triangles(model, copy->corners[0]);
}

/* Vertices are cell centres with their heights, and the triangles tile the rectangle. */
static void assert_covers_terrain(const tin_model *model)
{
    mesh_copy mesh;
    copy_mesh(model, &mesh);
    for (size_t i = 0; i < tin_model_vertex_count(model); i++) {
        const double column = (mesh.xyz[i][0] - 1005) / 10;
        const double row = (4990 - mesh.xyz[i][1]) / 20;
        assert_true(column == floor(column) && row == floor(row));
        assert_near(mesh.xyz[i][2], height_at((int)column, (int)row), 0);
    }
    double total = 0;
    for (size_t i = 0; i < tin_model_triangle_count(model); i++) {
        const double *a = mesh.xyz[mesh.corners[i][0]];
        const double *b = mesh.xyz[mesh.corners[i][1]];
        const double *c = mesh.xyz[mesh.corners[i][2]];
        const double area = ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
        assert_true(area > 0);
        total += area;
    }
    assert_near(total, 10 * (COLUMNS - 1) * 20 * (ROWS - 1), 0);
}

static void heights_become_an_optimised_tin(void **state)
{
    tin_build_options options = options_for(NULL, 60, "abn");
    options.objective = "sum";
    tin_model *model;
    assert_ok(*state, make_model(*state, false, &options, &model));
    assert_int_equal(tin_model_vertex_count(model), 60);
    assert_covers_terrain(model);
    const tin_report *report = tin_model_report(model);
    assert_string_equal(tin_report_text(report, "settings.select"), "vip");
    assert_near(tin_report_number(report, "error.cells"), CELLS, 0);
    assert_true(tin_report_number(report, "criterion.after") <
                tin_report_number(report, "criterion.before"));
    assert_true(isnan(tin_report_number(report, "seconds.write")));
    tin_model_free(model);
}

static void points_are_all_kept_or_thinned(void **state)
{
    tin_model *model;
    assert_ok(*state, make_model(*state, true, NULL, &model));
    assert_int_equal(tin_model_vertex_count(model), CELLS);
    assert_covers_terrain(model);
    tin_model_free(model);

    tin_build_options options = options_for(NULL, -1, NULL);
    options.max_error = (tin_length){50, "cm"};
    assert_ok(*state, make_model(*state, true, &options, &model));
    assert_covers_terrain(model);
    assert_true(tin_model_vertex_count(model) < CELLS);
    assert_near(tin_report_number(tin_model_report(model), "error.max"), 0.4, 0.1);
    tin_model_free(model);
}

static void count_warning(void *count, const char *message)
{
    (void)message;
    ++*(int *)count;
}

static void a_model_reports_the_warnings_of_its_terrain(void **state)
{
    static const double xyz[] = {0, 0, 1, 900, 0, 2, 0, 900, 3, 0, 900, 4};
    int heard = 0;
    tin_context_set_warning_callback(*state, count_warning, &heard);
    tin_terrain *terrain;
    tin_model *model;
    assert_ok(*state, tin_terrain_from_points(*state, xyz, 4, NULL, &terrain));
    assert_int_equal(heard, 1);
    assert_ok(*state, tin_build(*state, terrain, NULL, &model));
    assert_int_equal(heard, 1);
    assert_near(tin_report_number(tin_model_report(model), "input.merged_points"), 1, 0);
    assert_non_null(tin_report_text(tin_model_report(model), "warnings.0"));
    assert_null(tin_report_text(tin_model_report(model), "warnings.1"));
    tin_model_free(model);
    tin_terrain_free(terrain);
}

static void a_model_is_written_with_its_reports(void **state)
{
    tin_model *model;
    assert_ok(*state, make_model(*state, false, NULL, &model));
    tin_output_options options;
    tin_output_options_init(&options, sizeof options);
    options.reports = (const char *const[]){"tin.json", "tin.csv", NULL};
    assert_ok(*state, tin_model_write(*state, model, "tin.ply", &options));
    assert_int_equal(count_entries(), 3);
    assert_int_equal(tin_model_write(*state, model, "tin.ply", NULL), TIN_ERROR_OUTPUT);
    assert_non_null(strstr(tin_context_error(*state), "tin.ply"));
    options.overwrite = 1;
    assert_ok(*state, tin_model_write(*state, model, "tin.ply", &options));
    assert_string_equal(tin_context_error(*state), "");
    tin_model_free(model);
}

/* The block ends where the older struct did, so the sanitizers see any access past it. */
static void an_older_shorter_struct_gets_defaults(void **state)
{
    const size_t size = offsetof(tin_build_options, max_error);
    void *older = malloc(size);
    assert_non_null(older);
    tin_build_options_init(older, size);
    const int64_t vertices = 40;
    memcpy((char *)older + offsetof(tin_build_options, vertices), &vertices, sizeof vertices);
    tin_model *model;
    assert_ok(*state, make_model(*state, false, older, &model));
    free(older);
    assert_near(tin_report_number(tin_model_report(model), "settings.vertices"), 40, 0);
    assert_near(tin_report_number(tin_model_report(model), "settings.max_aspect"), 15, 0);
    assert_near(tin_report_number(tin_model_report(model), "checkpoints.count"), CELLS, 0);
    tin_model_free(model);
}

static void a_newer_struct_works_until_it_asks_for_more(void **state)
{
    struct {
        tin_build_options known;
        int64_t unknown;
    } newer = {.unknown = 7};
    tin_build_options_init(&newer.known, sizeof newer);
    tin_model *model;
    assert_ok(*state, make_model(*state, false, &newer.known, &model));
    tin_model_free(model);
    newer.unknown = 1;
    assert_int_equal(make_model(*state, false, &newer.known, &model), TIN_ERROR_USAGE);
    assert_null(model);
}

/* Compiled programs hold these positions, so a release may only add to them. */
#define AT(type, field, word) _Static_assert(offsetof(type, field) == (size_t)8 * (word), #field)
#if SIZE_MAX == UINT64_MAX
AT(tin_input_options, nodata, 5);
AT(tin_input_options, band, 7);
AT(tin_build_options, criterion, 8);
AT(tin_build_options, voids, 17);
AT(tin_build_options, crew, 29);
AT(tin_output_options, overwrite, 6);
AT(tin_crew, meet, 4);
_Static_assert(sizeof(tin_length) == 16, "it is part of tin_build_options, so it cannot grow");
#endif

static uint64_t count_off(void *next)
{
    return (*(uint64_t *)next)++;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the callback's type */
static int meet_nobody(void *next, uint64_t *values, size_t count)
{
    assert_true(values && count > 0);
    *(uint64_t *)next = 0;
    return 0;
}

static void a_crew_may_be_newer_too(void **state)
{
    write_text_file("dem.asc", "ncols 3\nnrows 3\nxllcorner 1000\nyllcorner 1000\ncellsize 10\n"
                               "1 2 3\n5 9 7\n3 1 6\n");
    uint64_t next = 0;
    struct {
        tin_crew known;
        int64_t unknown;
    } crew = {{.user_data = &next, .leads = 1, .take_number = count_off, .meet = meet_nobody}, 1};
    tin_build_options options = options_for("greedy", 5, NULL);
    options.crew = &crew.known;
    assert_int_equal(tin_run_build(*state, "dem.asc", "tin.ply", NULL, &options, NULL, NULL),
                     TIN_ERROR_USAGE);
    assert_non_null(strstr(tin_context_error(*state), "sizeof(tin_crew)"));
    crew.known.size = sizeof crew;
    assert_int_equal(tin_run_build(*state, "dem.asc", "tin.ply", NULL, &options, NULL, NULL),
                     TIN_ERROR_USAGE);
    assert_non_null(strstr(tin_context_error(*state), "upgrade"));
    crew.unknown = 0;
    assert_ok(*state, tin_run_build(*state, "dem.asc", "tin.ply", NULL, &options, NULL, NULL));
    assert_true(hash_of_file("tin.ply") != 0);
}

static void misuse_is_an_error(void **state)
{
    tin_context *context = *state;
    tin_model *model;
    tin_terrain *terrain;
    tin_report *report;
    assert_int_equal(make_model(context, false, &(tin_build_options){0}, &model), TIN_ERROR_USAGE);
    assert_non_null(strstr(tin_context_error(context), "tin_build_options_init"));
    const tin_build_options options = options_for("best", -1, NULL);
    assert_int_equal(make_model(context, false, &options, &model), TIN_ERROR_USAGE);
    assert_non_null(strstr(tin_context_error(context), "vip, greedy, refine, all, not 'best'"));
    assert_int_equal(tin_build(context, NULL, NULL, &model), TIN_ERROR_USAGE);
    assert_int_equal(tin_model_write(context, NULL, "tin.ply", NULL), TIN_ERROR_USAGE);
    assert_int_equal(tin_terrain_read(context, NULL, NULL, &terrain), TIN_ERROR_USAGE);
    assert_int_equal(tin_terrain_read(context, "absent.tif", NULL, &terrain), TIN_ERROR_INPUT);
    assert_null(terrain);
    assert_int_equal(tin_run_build(context, NULL, NULL, NULL, NULL, NULL, &report),
                     TIN_ERROR_USAGE);
    assert_null(report);
    assert_null(tin_option_choice("colour", 0, NULL));
    assert_null(tin_option_choice("select", SIZE_MAX, NULL));
}

static int cancel_at_zero(void *calls_left, const char *stage, double fraction)
{
    assert_true(*stage && fraction >= 0 && fraction <= 1);
    return --*(int *)calls_left == 0;
}

static tin_status build_and_write(tin_context *context, bool as_points,
                                  const tin_build_options *options)
{
    tin_output_options output;
    tin_output_options_init(&output, sizeof output);
    output.reports = (const char *const[]){"tin.json", NULL};
    tin_model *model;
    TIN_TRY(make_model(context, as_points, options, &model));
    const tin_status status = tin_model_write(context, model, "tin.shp", &output);
    tin_model_free(model);
    return status;
}

static void every_progress_call_can_cancel(void **state)
{
    const tin_build_options options = options_for("greedy", 50, "abn");
    int calls_left = 0;
    int cancelled = 0;
    tin_context_set_progress_callback(*state, cancel_at_zero, &calls_left);
    for (;; cancelled++) {
        calls_left = cancelled + 1;
        const tin_status status = build_and_write(*state, false, &options);
        assert_int_equal(status, calls_left > 0 ? TIN_OK : TIN_CANCELLED);
        if (status == TIN_OK)
            break;
        assert_int_equal(count_entries(), 0);
    }
    assert_true(cancelled >= 3);
}

static void a_cancel_stops_one_call(void **state)
{
    tin_model *model;
    tin_context_cancel(*state);
    assert_int_equal(make_model(*state, false, NULL, &model), TIN_CANCELLED);
    assert_ok(*state, make_model(*state, false, NULL, &model));
    tin_model_free(model);
}

typedef struct {
    tin_terrain *terrain;
    tin_build_options options;
    int differences;
    mesh_copy expected;
} worker;

static void *build_repeatedly(void *data)
{
    worker *work = data;
    tin_context *context = tin_context_create();
    for (int round = 0; round < 20; round++) {
        tin_model *model;
        mesh_copy mesh = {{{0}}, {{0}}};
        if (tin_build(context, work->terrain, &work->options, &model) == TIN_OK)
            copy_mesh(model, &mesh);
        work->differences += memcmp(mesh.corners, work->expected.corners, sizeof mesh.corners) != 0;
        tin_model_free(model);
    }
    tin_context_free(context);
    return NULL;
}

static void two_contexts_work_at_once(void **state)
{
    tin_terrain *terrain;
    assert_ok(*state, make_terrain(*state, false, &terrain));
    worker workers[2] = {{.terrain = terrain, .options = options_for("refine", 70, NULL)},
                         {.terrain = terrain, .options = options_for("vip", 90, "wabn")}};
    for (int i = 0; i < 2; i++) {
        tin_model *model;
        assert_ok(*state, tin_build(*state, terrain, &workers[i].options, &model));
        copy_mesh(model, &workers[i].expected);
        tin_model_free(model);
    }
    pthread_t threads[2];
    for (int i = 0; i < 2; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, build_repeatedly, &workers[i]), 0);
    for (int i = 0; i < 2; i++) {
        assert_int_equal(pthread_join(threads[i], NULL), 0);
        assert_int_equal(workers[i].differences, 0);
    }
    tin_terrain_free(terrain);
}

static void fail_each_allocation(tin_context *context, bool as_points, tin_build_options options)
{
    long failing = 0;
    for (bool failed = true; failed;) {
        context->failing_allocation = ++failing;
        const tin_status status = build_and_write(context, as_points, &options);
        failed = context->failing_allocation <= 0;
        if (status != (failed ? TIN_ERROR_MEMORY : TIN_OK))
            fail_msg("allocation %ld: status %d: %s", failing, status, tin_context_error(context));
        assert_true(!failed || strstr(tin_context_error(context), "memory"));
        assert_int_equal(count_entries() == 0, failed);
    }
    assert_true(failing > 100);
    remove_entries();
}

static void any_failed_allocation_leaves_nothing(void **state)
{
    tin_context_set_threads(*state, 1);
    fail_each_allocation(*state, false, options_for("vip", 40, "abn"));
    fail_each_allocation(*state, false, options_for("refine", 20, NULL));
    fail_each_allocation(*state, true, options_for("greedy", 30, "error"));
    tin_build_options exact = options_for("all", -1, "jnd");
    exact.solver = "exact";
    exact.delaunay = "watson";
    fail_each_allocation(*state, true, exact);
    tin_build_options fitted = options_for("refine", -1, NULL);
    fitted.max_error.value = 3;
    fitted.fit_heights = 1;
    fail_each_allocation(*state, false, fitted);
}

static void any_failed_allocation_from_file_to_file_leaves_nothing(void **state)
{
    tin_context *context = *state;
    tin_context_set_threads(context, 1);
    write_text_file("dem.asc", "ncols 4\nnrows 4\nxllcorner 1000\nyllcorner 1000\ncellsize 10\n"
                               "nodata_value -1\n-1 2 3 4\n5 9 7 8\n3 1 6 2\n4 4 8 5\n");
    write_text_file("marks.csv", "x,y,z\n1020,1020,5\n1012,1011,3\n");
    write_text_file("kerb.csv", "id,WKT\n1,\"LINESTRING (1008 1008, 1031 1022)\"\n");
    tin_build_options building = options_for("greedy", -1, "abn");
    building.max_error.value = 1;
    building.checkpoint_file = "marks.csv";
    building.breaklines = "kerb.csv";
    tin_output_options writing;
    tin_output_options_init(&writing, sizeof writing);
    writing.reports = (const char *const[]){"tin.txt", NULL};
    long failing = 0;
    for (bool failed = true; failed;) {
        tin_report *report;
        context->failing_allocation = ++failing;
        const tin_status status =
            tin_run_build(context, "dem.asc", "tin.ply", NULL, &building, &writing, &report);
        failed = context->failing_allocation <= 0;
        if (status != (failed ? TIN_ERROR_MEMORY : TIN_OK))
            fail_msg("allocation %ld: status %d: %s", failing, status, tin_context_error(context));
        assert_int_equal(report == NULL, failed);
        assert_int_equal(count_entries(), failed ? 3 : 5);
        tin_report_free(report);
    }
    assert_true(failing > 100);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(heights_become_an_optimised_tin),
        context_test(points_are_all_kept_or_thinned),
        context_test(a_model_reports_the_warnings_of_its_terrain),
        scratch_test(a_model_is_written_with_its_reports),
        context_test(an_older_shorter_struct_gets_defaults),
        context_test(a_newer_struct_works_until_it_asks_for_more),
        scratch_test(a_crew_may_be_newer_too),
        scratch_test(misuse_is_an_error),
        scratch_test(every_progress_call_can_cancel),
        context_test(a_cancel_stops_one_call),
        context_test(two_contexts_work_at_once),
        scratch_test(any_failed_allocation_leaves_nothing),
        scratch_test(any_failed_allocation_from_file_to_file_leaves_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
