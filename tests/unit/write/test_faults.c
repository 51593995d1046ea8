/* Every format, with a full disk, a failed allocation, a cancellation or a kill on the way. */
#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/scratch.h"
#include "support/sheets.h"

typedef struct {
    tin_context *context;
    tin_surface sheets[2];
    tin_georef georef;
    tin_write_options options;
    char path[32];
    uint64_t old_hash, new_hash;
    off_t new_size;
} trial;

static tin_status write_new(trial *work)
{
    return write_sheets(work->context, work->path, &work->options, work->sheets, 2, &work->georef);
}

static void put_old_file(trial *work)
{
    remove_entries();
    write_text_file(work->path, "the previous result");
    work->old_hash = hash_of_file(work->path);
}

static void assert_untouched(const trial *work)
{
    assert_int_equal(hash_of_file(work->path), work->old_hash);
    assert_int_equal(count_entries(), 1);
}

static void for_each_format(tin_context *context, void (*test)(trial *))
{
    trial work = {.context = context, .georef = make_sheet_georef(context)};
    work.sheets[0] = make_sheet(context, 0, 0, 9, 14);
    work.sheets[1] = make_sheet(context, 9, 0, 8, 14);
    const char *extension;
    const char *description;
    for (size_t format = 0; tin_describe_format(format, &extension, &description); format++) {
        snprintf(work.path, sizeof work.path, "a%s", extension);
        work.options = (tin_write_options){.cell_size = strcmp(extension, ".tif") ? 0 : 0.5};
        if (strcmp(extension, ".gpkg") == 0 || strcmp(extension, ".shp") == 0)
            work.options.layers = "triangles,vertices,edges";
        assert_ok(context, write_new(&work));
        work.new_hash = hash_of_file(work.path);
        struct stat status;
        assert_int_equal(stat(work.path, &status), 0);
        work.new_size = status.st_size;
        put_old_file(&work);
        test(&work);
    }
    tin_surface_free(&work.sheets[0]);
    tin_surface_free(&work.sheets[1]);
    tin_georef_free(&work.georef);
}

static tin_status write_within(trial *work, off_t bytes)
{
    struct rlimit usual;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &usual), 0);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){bytes, usual.rlim_max}), 0);
    const tin_status status = write_new(work);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &usual), 0);
    return status;
}

/* From no room at all to one byte too little, closely at both ends. */
static void run_out_of_room(trial *work)
{
    signal(SIGXFSZ, SIG_IGN);
    for (off_t step = 0; step < work->new_size; step = 3 * step + 1)
        for (int from_end = 0; from_end < 2; from_end++) {
            const off_t room = from_end ? work->new_size - 1 - step : step;
            if (write_within(work, room) != TIN_ERROR_OUTPUT)
                fail_msg("%s: no error with room for %ld bytes", work->path, (long)room);
            assert_non_null(strstr(tin_context_error(work->context), "cannot write"));
            assert_untouched(work);
        }
}

static void a_full_disk_keeps_the_old_file(void **state)
{
    for_each_format(*state, run_out_of_room);
}

static void fail_each_allocation(trial *work)
{
    long allocation = 1;
    for (;; allocation++) {
        atomic_store(&work->context->failing_allocation, allocation);
        const tin_status status = write_new(work);
        if (atomic_exchange(&work->context->failing_allocation, 0) > 0)
            break;
        assert_int_equal(status, TIN_ERROR_MEMORY);
        assert_untouched(work);
    }
    assert_true(allocation > 5);
    assert_int_equal(hash_of_file(work->path), work->new_hash);
}

static void a_failed_allocation_keeps_the_old_file(void **state)
{
    for_each_format(*state, fail_each_allocation);
}

static int cancel_at_last_call(void *calls_left, const char *stage, double fraction)
{
    assert_string_equal(stage, "write");
    assert_true(fraction >= 0 && fraction <= 1);
    return --*(int *)calls_left == 0;
}

static void cancel_at_each_step(trial *work)
{
    int step = 1;
    for (;; step++) {
        int calls_left = step;
        tin_context_set_progress_callback(work->context, cancel_at_last_call, &calls_left);
        const tin_status status = write_new(work);
        tin_context_set_progress_callback(work->context, NULL, NULL);
        if (calls_left > 0)
            break;
        assert_int_equal(status, TIN_CANCELLED);
        assert_untouched(work);
    }
    assert_true(step > 1);
}

static void cancelling_keeps_the_old_file(void **state)
{
    for_each_format(*state, cancel_at_each_step);
}

static void die(int signal_number)
{
    (void)signal_number;
    raise(SIGKILL);
}

/* The size limit's signal times the kill: it comes in the middle of the file. */
static void kill_half_way(trial *work)
{
    fflush(NULL);
    tin_context_set_threads(work->context, 1);
    const pid_t child = fork();
    if (child == 0) {
        signal(SIGXFSZ, die);
        _exit(write_within(work, work->new_size / 2));
    }
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
    assert_int_equal(hash_of_file(work->path), work->old_hash);
    assert_int_equal(count_entries(), 2);

    assert_ok(work->context, write_new(work));
    assert_int_equal(hash_of_file(work->path), work->new_hash);
    const int after_recovery = count_entries();
    remove_entries();
    assert_ok(work->context, write_new(work));
    assert_int_equal(count_entries(), after_recovery);
}

static void a_kill_keeps_the_old_file(void **state)
{
    for_each_format(*state, kill_half_way);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(a_full_disk_keeps_the_old_file),
        scratch_test(a_failed_allocation_keeps_the_old_file),
        scratch_test(cancelling_keeps_the_old_file),
        scratch_test(a_kill_keeps_the_old_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
