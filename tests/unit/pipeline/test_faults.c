/* Whole commands over previous results, with a failed allocation, a full disk or a kill at each
 * point in turn. `./run sanitize` finds what they leak. */
#include <dirent.h>
#include <glob.h>
#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <time.h>

#include "base/memory.h"
#include "support/commands.h"
#include "support/faulty_disk.h"
#include "support/scratch.h"

/* Every writer that is not GDAL's. All outputs are in out/. */
static const command WRITING[] = {
    {BUILD, "dem.asc", "out/tin.shp", .vertices = 20, .crs = "EPSG:32610",
     .layers = "triangles,vertices,edges", .reports = LIST("out/a.json", "out/a.csv", "out/a.txt")},
    {BUILD, "dem.asc", "out/tin.shp", .vertices = 20, .select = "vip", .tile = 8},
    {CONVERT, "tin.ply", .output = "out/tin.2dm"},
    {CONVERT, "tin.ply", .output = "out/tin.xml"},
    {CONVERT, "tin.ply", .output = "out/tin.dxf"},
    {CONVERT, "tin.ply", .output = "out/tin.obj"},
    {CONVERT, "tin.ply", .output = "out/tin.glb"},
    {CONVERT, "tin.ply", .output = "out/tin.stl"},
    {SAMPLE, "tin.ply", "out/heights.csv", .other = "marks.csv"},
    {SAMPLE, "tin.ply", "out/heights.shp", .other = "marks.csv"},
    {VORONOI, "points.csv", .output = "out/cells.shp"},
    {CHECK, "tin.ply", .other = "dem.asc", .reports = LIST("out/a.txt", "out/a.json")},
    {INFO, "dem.asc", .reports = LIST("out/a.csv", "out/a.json")},
};

/* Slow to draw. test_html.c and test_compare.c fail their allocations. */
static const command PAGES[] = {
    {CONVERT, "tin.ply", "out/tin.ply", .reports = LIST("out/a.html")},
    {COMPARE, "dem.asc", "out", .vertices = 20, .lists = LIST("criterion", "abn", "order", "1")},
};

/* Further ways through the work. */
static const command ALLOCATING[] = {
    {BUILD, "dem.asc", "out/tin.ply", .rmse = 0.2, .clip = "clip.csv", .breaklines = "lines.csv"},
    {BUILD, "dem.asc", "out/tin.ply", .vertices = 12, .effort = "high", .voids = "bridge"},
    {BUILD, "dem.asc", "out/tin.ply", .select = "all", .criterion = "type-o"},
    {BUILD, "dem.asc", "out/tin.ply", .vertices = 25, .criterion = "plc", .solver = "lop-inc"},
    {BUILD, "dem.asc", "out/tin.ply", .vertices = 25, .criterion = "abn", .solver = "exact-kls"},
    {BUILD, "points.csv", "out/tin.ply", .max_error = 0.5, .breaklines = "lines.csv",
     .clip = "clip.csv", .checkpoint_file = "marks.csv"},
    {BUILD, "dem.asc", "out/tin.ply", .tile = 8, .max_error = 1, .fit_heights = 1,
     .clip = "clip.csv", .checkpoint_file = "marks.csv"},
    {BUILD, "dem.asc", "out/tin.ply", .tile = 8, .vertices = 18},
    {BUILD, "dem.asc", "out/tin.tif", .tile = 8, .select = "all", .criterion = "abn",
     .values = "error"},
    {BUILD, "dem.asc", "out/tin.ply", .tile = 8, .select = "greedy", .max_error = 0.05,
     .breaklines = "lines.csv"},
    {BUILD, "points.csv", "out/tin.ply", .breaklines = "lines.csv", .delaunay = "watson"},
    {BUILD, "points.csv", "out/tin.ply", .vertices = 20, .breaklines = "lines.csv"},
    {BUILD, "lattice.xyz", "out/tin.ply", .select = "all"},
    {SAMPLE, "tin.ply", "out/heights.csv", .other = "named.csv"},
    {CHECK, "tin.ply", .checkpoint_file = "marks.csv", .boundary_buffer = 5,
     .reports = LIST("out/a.json")},
    {CONVERT, "tin.ply", "out/error.tif", "dem.asc", .values = "error"},
    {CONVERT, "tin.ply", "out/tin.obj", .crs = "EPSG:32633", .to_crs = "EPSG:2065"}, /* mirrored */
    {CONVERT, "broken.obj", .output = "out/tin.shp"},
    {VORONOI, "tin.ply", .output = "out/cells.shp"},
    {INFO, "points.csv", .reports = LIST("out/a.txt")},
};

/* Reports hold timings. With the clock stopped, a whole report is known by its bytes. */
int stopped_clock(clockid_t clock, struct timespec *now) __asm__("__wrap_clock_gettime");
int stopped_clock(clockid_t clock, struct timespec *now)
{
    (void)clock;
    *now = (struct timespec){0};
    return 0;
}

/* ---- What is in out/ ---- */

enum { MOST_FILES = 32 };

typedef struct {
    tin_context *context;
    const command *row;
    glob_t files; /* that the command writes */
    uint64_t new_hashes[MOST_FILES];
    uint64_t old_hash;
    off_t largest;
} trial;

static int count_in(const char *folder)
{
    DIR *listing = opendir(folder);
    assert_non_null(listing);
    int count = -2; /* "." and ".." */
    while (readdir(listing))
        count++;
    closedir(listing);
    return count;
}

static void put_old_files(trial *work)
{
    for (size_t i = 0; i < work->files.gl_pathc; i++)
        write_text_file(work->files.gl_pathv[i], "the previous result");
    work->old_hash = hash_of_file(work->files.gl_pathv[0]);
}

static bool is_new(const trial *work, size_t file)
{
    const char *path = work->files.gl_pathv[file];
    const uint64_t hash = hash_of_file(path);
    if (hash != work->old_hash && hash != work->new_hashes[file])
        fail_msg("%s is damaged", path);
    return hash != work->old_hash;
}

/* Every file is new after a success and old after a failure, and there is no other. */
static void assert_outcome(const trial *work, tin_status status, tin_status expected, long point)
{
    if (status != expected)
        fail_msg("%s, point %ld: status %d: %s", work->files.gl_pathv[0], point, status,
                 tin_context_error(work->context));
    for (size_t i = 0; i < work->files.gl_pathc; i++)
        assert_int_equal(is_new(work, i), status == TIN_OK);
    assert_int_equal(count_in("out"), work->files.gl_pathc);
}

static void try_command(tin_context *context, const command *row, void (*test)(trial *))
{
    trial work = {.context = context, .row = row};
    assert_ok(context, run_command(context, row));
    assert_int_equal(glob("out/*", 0, NULL, &work.files), 0);
    assert_in_range(work.files.gl_pathc, 1, MOST_FILES);
    for (size_t i = 0; i < work.files.gl_pathc; i++) {
        struct stat facts;
        assert_int_equal(stat(work.files.gl_pathv[i], &facts), 0);
        work.largest = facts.st_size > work.largest ? facts.st_size : work.largest;
        work.new_hashes[i] = hash_of_file(work.files.gl_pathv[i]);
    }
    put_old_files(&work);
    const int open_files = count_in("/proc/self/fd");
    test(&work);
    assert_int_equal(count_in("/proc/self/fd"), open_files);
    for (size_t i = 0; i < work.files.gl_pathc; i++)
        assert_int_equal(remove(work.files.gl_pathv[i]), 0);
    globfree(&work.files);
}

static void try_commands(tin_context *context, const command *rows, size_t count,
                         void (*test)(trial *))
{
    remove_entries();
    tin_context_set_threads(context, 1);
    write_command_inputs(context, 10, 4);
    write_text_file("named.csv", "name,x,y,z\nwell,500020,5000010,1\ngate,500040,5000012,2\n");
    write_text_file("lattice.xyz", "0 0 1\n5 0 2\n10 0 4\n0 5 3\n5 5 1\n10 5 2\n"
                                   "0 10 1\n5 10 6\n10 10 3\n");
    write_text_file("broken.obj", "v 0 0 0\nv 9 0 0\nv 0 9 0\nv 1 1 0\nv 2 1 0\nv 1 2 0\n"
                                  "f 1 2 3\nf 4 5 6\n");
    assert_ok(context,
              run_command(context, &(command){BUILD, "dem.asc", "tin.ply", .select = "all"}));
    assert_int_equal(mkdir("out", 0777), 0);
    for (size_t i = 0; i < count; i++)
        try_command(context, &rows[i], test);
}

/* ---- The faults ---- */

static void fail_each_allocation(trial *work)
{
    long allocation = 0;
    for (bool failed = true; failed;) {
        work->context->failing_allocation = ++allocation;
        const tin_status status = run_command(work->context, work->row);
        failed = atomic_exchange(&work->context->failing_allocation, 0) <= 0;
        assert_outcome(work, status, failed ? TIN_ERROR_MEMORY : TIN_OK, allocation);
        assert_true(!failed || strstr(tin_context_error(work->context), "out of memory"));
    }
    assert_true(allocation > 50);
}

static void a_failed_allocation_keeps_the_old_files(void **state)
{
    try_commands(*state, WRITING, TIN_COUNT_OF(WRITING), fail_each_allocation);
    try_commands(*state, ALLOCATING, TIN_COUNT_OF(ALLOCATING), fail_each_allocation);
}

static void fail_each_write(trial *work)
{
    for (disk_fault fault = FAILS_ONCE; fault <= FILLS_UP; fault++) {
        put_old_files(work);
        long call = 0;
        for (bool failed = true; failed;) {
            disk = (disk_state){.countdown = ++call, .fault = fault, .counts_only_data = true};
            const tin_status status = run_command(work->context, work->row);
            failed = disk.countdown == 0;
            disk = (disk_state){0};
            assert_outcome(work, status, failed ? TIN_ERROR_OUTPUT : TIN_OK, call);
            assert_true(!failed || strstr(tin_context_error(work->context), "no space left"));
        }
        assert_true(call > 2 * (long)work->files.gl_pathc);
    }
}

static void a_full_disk_at_any_write_keeps_the_old_files(void **state)
{
    try_commands(*state, WRITING, TIN_COUNT_OF(WRITING), fail_each_write);
    try_commands(*state, PAGES, TIN_COUNT_OF(PAGES), fail_each_write);
}

/* GDAL and the store of tiles write through stdio, which only a limit on file size can stop. */
static void limit_file_size(trial *work)
{
    struct rlimit usual;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &usual), 0);
    signal(SIGXFSZ, SIG_IGN);
    for (off_t room = 0; room < work->largest; room += 1 + work->largest / 40) {
        assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){room, usual.rlim_max}), 0);
        const tin_status status = run_command(work->context, work->row);
        assert_int_equal(setrlimit(RLIMIT_FSIZE, &usual), 0);
        assert_outcome(work, status, TIN_ERROR_OUTPUT, room);
    }
    assert_outcome(work, run_command(work->context, work->row), TIN_OK, 0);
}

static void a_full_disk_under_gdal_or_tiles_keeps_the_old_files(void **state)
{
    const command rows[] = {
        {BUILD, "dem.asc", "out/tin.ply", .tile = 8, .max_error = 1},
        {BUILD, "dem.asc", "out/tin.ply", .tile = 8, .max_error = 1, .work = "tiles"},
        {BUILD, "dem.asc", "out/tin.tif", .tile = 8, .max_error = 1},
        {CONVERT, "tin.ply", "out/tin.tif", .cell_size = 0.3},
        {CONVERT, "tin.ply", .output = "out/tin.gpkg"},
        {CONVERT, "tin.ply", .output = "out/tin.fgb"},
        {SAMPLE, "tin.ply", "out/heights.geojson", .other = "points.csv"},
    };
    try_commands(*state, rows, TIN_COUNT_OF(rows), limit_file_size);
}

static int run_in_child(void *data)
{
    const trial *work = data;
    return run_command(work->context, work->row);
}

/* Each run meets what the killed one before it left. test_transaction.c has the later moments. */
static void kill_at_each_write(trial *work)
{
    disk.counts_only_data = true;
    long call = 1;
    for (; is_killed_at_call(call, run_in_child, work); call++)
        for (size_t i = 0; i < work->files.gl_pathc; i++)
            assert_false(is_new(work, i));
    disk.counts_only_data = false;
    assert_outcome(work, TIN_OK, TIN_OK, call);
    assert_true(call > 2 * (long)work->files.gl_pathc);
}

static void a_kill_at_any_write_keeps_the_old_files(void **state)
{
    try_commands(*state, WRITING, TIN_COUNT_OF(WRITING), kill_at_each_write);
    try_commands(*state, PAGES, TIN_COUNT_OF(PAGES), kill_at_each_write);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(a_failed_allocation_keeps_the_old_files),
        scratch_test(a_full_disk_at_any_write_keeps_the_old_files),
        scratch_test(a_full_disk_under_gdal_or_tiles_keeps_the_old_files),
        scratch_test(a_kill_at_any_write_keeps_the_old_files),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
