/* Every parallel task on several threads, and several calls at once. `./run races` runs this under
 * ThreadSanitizer. */
#include <glob.h>
#include <omp.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/parallel.h"
#include "support/commands.h"
#include "support/scratch.h"

enum { THREADS = 3, MOST_TASKS = 64 };

/* ---- Dealing the tasks out ----
 * Left to the queue, one thread may take every short task before the others wake, and a race then
 * goes unseen. So the linker sends the library's calls here, where neighbouring tasks always go to
 * different threads. The atomics are relaxed, since any others would put the tasks in an order. */

tin_status real_parallel_for(tin_context *context, size_t count, tin_task task,
                             void *data) __asm__("__real_tin_parallel_for");
tin_status deal_tasks(tin_context *context, size_t count, tin_task task,
                      void *data) __asm__("__wrap_tin_parallel_for");

static _Atomic(tin_task) tasks_dealt[MOST_TASKS];

typedef struct {
    tin_context *context;
    tin_task task;
    void *data;
    size_t count, hands;
    atomic_size_t hands_taken;
} deal;

static void remember(tin_task task)
{
    for (int i = 0; i < MOST_TASKS; i++) {
        tin_task found = NULL;
        if (atomic_compare_exchange_strong_explicit(&tasks_dealt[i], &found, task,
                                                    memory_order_relaxed, memory_order_relaxed) ||
            found == task)
            return;
    }
}

static tin_status play_hand(void *data, size_t hand, int worker)
{
    deal *game = data;
    atomic_fetch_add_explicit(&game->hands_taken, 1, memory_order_relaxed);
    const size_t players = (size_t)fmin((double)game->hands, omp_get_num_threads());
    while (atomic_load_explicit(&game->hands_taken, memory_order_relaxed) < players) {
        TIN_TRY(tin_check_cancel(game->context));
        usleep(20);
    }
    if (worker > 0)
        remember(game->task);
    for (size_t index = hand; index < game->count; index += game->hands)
        TIN_TRY(game->task(game->data, index, worker));
    return TIN_OK;
}

tin_status deal_tasks(tin_context *context, size_t count, tin_task task, void *data)
{
    const size_t threads = (size_t)tin_thread_count(context);
    if (count < 2 || omp_in_parallel())
        return real_parallel_for(context, count, task, data);
    deal game = {context, task, data, count, count < threads ? count : threads, 0};
    return real_parallel_for(context, game.hands, play_hand, &game);
}

/* ---- One call on several threads ---- */

static void run_all(tin_context *context, int side, const command *rows, size_t count)
{
    write_command_inputs(context, side, side);
    tin_context_set_threads(context, THREADS);
    for (size_t i = 0; i < count; i++)
        if (run_command(context, &rows[i]) != TIN_OK)
            fail_msg("row %zu: %s", i, tin_context_error(context));
}

#define RUN_ALL(context, side, ...)                        \
    run_all(context, side, (const command[]){__VA_ARGS__}, \
            sizeof((const command[]){__VA_ARGS__}) / sizeof(command))

static void greedy_and_measuring(void **state)
{
    RUN_ALL(*state, 180, {BUILD, "dem.asc", "tin.ply", .select = "greedy", .max_error = 0.3},
            {CHECK, "tin.ply", .other = "dem.asc"},
            {CONVERT, "tin.ply", "error.tif", "dem.asc", .values = "error"},
            {BUILD, "dem.asc", "tin.shp", .select = "greedy", .rmse = 0.35,
             .breaklines = "lines.csv", .reports = LIST("tin.html")});
}

static void refine(void **state)
{
    RUN_ALL(*state, 70, {BUILD, "dem.asc", "tin.ply", .max_error = 0.5, .breaklines = "lines.csv"},
            {BUILD, "dem.asc", "tin.ply", .max_error = 0.6, .fit_heights = 1},
            {BUILD, "dem.asc", "tin.ply", .vertices = 700, .fit_heights = 1, .clip = "clip.csv"},
            {BUILD, "dem.asc", "tin.ply", .vertices = 400, .effort = "high"},
            {BUILD, "dem.asc", "tin.ply", .rmse = 0.25, .voids = "bridge"});
}

static void vip_points_and_criteria(void **state)
{
    RUN_ALL(*state, 80, {BUILD, "dem.asc", "tin.ply", .vertices = 3000, .criterion = "abn"},
            {BUILD, "points.csv", "tin.ply", .criterion = "jnd", .solver = "exact"},
            {BUILD, "points.csv", "tin.ply", .max_error = 0.5, .checkpoint_file = "marks.csv"},
            {SAMPLE, "tin.ply", "heights.csv", .other = "points.csv"},
            {VORONOI, "points.csv", .output = "cells.shp"});
}

static void compare(void **state)
{
    RUN_ALL(*state, 40,
            {COMPARE, "dem.asc", "study",
             .lists = LIST("select", "vip,refine", "vertices", "200", "criterion",
                           "abn,plc,error,type-o", "order", "2,inf")},
            {COMPARE, "points.csv", "study",
             .lists = LIST("vertices", "200", "criterion", "jnd,wabn", "order", "1", "solver",
                           "lop-inc,exact,exact-kls")});
}

static void tiles(void **state)
{
    RUN_ALL(*state, 64,
            {BUILD, "dem.asc", "tin.ply", .tile = 16, .max_error = 0.6, .fit_heights = 1,
             .breaklines = "lines.csv", .crs = "EPSG:32610"},
            {BUILD, "dem.asc", "tin.shp", .tile = 16, .select = "greedy", .vertices = 900,
             .clip = "clip.csv", .work = "tiles"},
            {BUILD, "dem.asc", "tin.tif", .tile = 16, .vertices = 600, .criterion = "abn",
             .work = "tiles"},
            {BUILD, "dem.asc", "tin.ply", .tile = 40, .rmse = 0.25});
}

/* ---- Several calls at once ---- */

typedef struct {
    tin_context *context;
    const tin_terrain *terrain;
    const tin_model *model;
    char path[8];
    tin_status status;
} caller;

static void run_two_callers(caller both[2], void *(*call)(void *))
{
    pthread_t threads[2];
    for (int i = 0; i < 2; i++) {
        both[i].context = tin_context_create();
        tin_context_set_threads(both[i].context, 2);
        assert_int_equal(pthread_create(&threads[i], NULL, call, &both[i]), 0);
    }
    for (int i = 0; i < 2; i++)
        assert_int_equal(pthread_join(threads[i], NULL), 0);
    for (int i = 0; i < 2; i++) {
        assert_ok(both[i].context, both[i].status);
        tin_context_free(both[i].context);
    }
}

static tin_status write_and_read(const caller *own, const char *extension)
{
    char path[32];
    char report[32];
    snprintf(path, sizeof path, "%s/tin.%s", own->path, extension);
    snprintf(report, sizeof report, "%s/tin.%s", own->path,
             strcmp(extension, "shp") == 0 ? "html" : "json");
    TIN_TRY(run_command(own->context,
                        &(command){BUILD, "dem.asc", path, .vertices = 60, .crs = "EPSG:32610",
                                   .to_crs = strcmp(extension, "tif") ? "EPSG:32611" : NULL}));
    if (strstr("dxf glb stl", extension))
        return TIN_OK;
    const command_kind reading = strcmp(extension, "tif") ? CHECK : INFO;
    return run_command(own->context, &(command){reading, path, .reports = LIST(report)});
}

static void *use_every_format(void *data)
{
    caller *own = data;
    const char *extension;
    for (size_t i = 0; own->status == TIN_OK && (extension = tin_option_choice("output", i, NULL));
         i++)
        own->status = write_and_read(own, extension);
    return NULL;
}

static void two_contexts_read_and_write_every_format(void **state)
{
    write_command_inputs(*state, 20, 20);
    assert_int_equal(mkdir("a", 0777) | mkdir("b", 0777), 0);
    run_two_callers((caller[]){{.path = "a"}, {.path = "b"}}, use_every_format);
    assert_int_equal(hash_of_file("a/tin.shp"), hash_of_file("b/tin.shp"));
}

static void *use_terrain_and_model(void *data)
{
    caller *own = data;
    tin_model *model;
    own->status = tin_build(own->context, own->terrain, NULL, &model);
    tin_model_free(model);
    if (own->status == TIN_OK)
        own->status = tin_model_write(own->context, own->model, own->path, NULL);
    return NULL;
}

static void two_contexts_share_a_terrain_and_a_model(void **state)
{
    write_command_inputs(*state, 110, 110);
    tin_terrain *terrain;
    tin_model *model;
    assert_ok(*state, tin_terrain_read(*state, "dem.asc", NULL, &terrain));
    assert_ok(*state, tin_build(*state, terrain, NULL, &model));
    run_two_callers((caller[]){{NULL, terrain, model, "a.ply", TIN_OK},
                               {NULL, terrain, model, "b.ply", TIN_OK}},
                    use_terrain_and_model);
    assert_int_equal(hash_of_file("a.ply"), hash_of_file("b.ply"));
    tin_model_free(model);
    tin_terrain_free(terrain);
}

/* ---- Stopping ---- */

static int cancel_at_zero(void *calls_left, const char *stage, double fraction)
{
    (void)stage, (void)fraction;
    return --*(long *)calls_left == 0;
}

static void failures_and_cancellations_stop_every_thread(void **state)
{
    tin_context *context = *state;
    const command rows[] = {
        {BUILD, "dem.asc", "tin.ply", .vertices = 400},
        {BUILD, "dem.asc", "tin.ply", .select = "greedy", .max_error = 1, .tile = 10},
        {COMPARE, "dem.asc", "study", .lists = LIST("vertices", "99", "criterion", "abn")},
    };
    write_command_inputs(context, 30, 30);
    tin_context_set_threads(context, THREADS);
    for (const command *row = rows; row < rows + TIN_COUNT_OF(rows); row++) {
        for (long step = 1, left = 0; left <= 0; step = 2 * step + 1) {
            context->failing_allocation = step;
            const tin_status status = run_command(context, row);
            left = atomic_exchange(&context->failing_allocation, 0);
            assert_int_equal(status, left > 0 ? TIN_OK : TIN_ERROR_MEMORY);
        }
        for (long step = 1, left = 0; left <= 0; step = 3 * step + 1) {
            left = step;
            tin_context_set_progress_callback(context, cancel_at_zero, &left);
            const tin_status status = run_command(context, row);
            tin_context_set_progress_callback(context, NULL, NULL);
            assert_int_equal(status, left > 0 ? TIN_OK : TIN_CANCELLED);
        }
    }
}

/* ---- Nothing is left out ---- */

static int count_tasks_in(const char *path)
{
    static char text[1 << 17];
    FILE *file = fopen(path, "r");
    assert_non_null(file);
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    int count = 0;
    for (const char *at = text; (at = strstr(at, "int worker)\n{")); at++)
        count += strstr(path, "src/base/") == NULL;
    return count;
}

static void the_cases_above_reach_every_task(void **state)
{
    (void)state;
    glob_t sources;
    assert_int_equal(glob("src/*/*.c", 0, NULL, &sources), 0);
    assert_int_equal(glob("src/*/*/*.c", GLOB_APPEND, NULL, &sources), 0);
    int defined = 0;
    for (size_t i = 0; i < sources.gl_pathc; i++)
        defined += count_tasks_in(sources.gl_pathv[i]);
    globfree(&sources);
    int dealt = 0;
    while (dealt < MOST_TASKS && tasks_dealt[dealt])
        dealt++;
    if (dealt != defined)
        fail_msg("src/ has %d functions that end in `int worker)`, and %d tasks ran on several "
                 "threads; give each task a case",
                 defined, dealt);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        /* First, so that the two also meet in whatever is set up once. */
        scratch_test(two_contexts_read_and_write_every_format),
        scratch_test(two_contexts_share_a_terrain_and_a_model),
        scratch_test(greedy_and_measuring),
        scratch_test(refine),
        scratch_test(vip_points_and_criteria),
        scratch_test(compare),
        scratch_test(tiles),
        scratch_test(failures_and_cancellations_stop_every_thread),
        cmocka_unit_test(the_cases_above_reach_every_task),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
