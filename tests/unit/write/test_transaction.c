/* The transaction, with a failure or a kill at each of its system calls in turn. */
#include <sys/stat.h>
#include <unistd.h>

#include "io/write/sink.h"
#include "support/faulty_disk.h"
#include "support/scratch.h"

static const char *const SIDECARS[] = {".dbf", ".prj", ".qix", "+.xml", NULL};
static const char *const NAMES[] = {"a.shp", "a.dbf", "a.prj", "a.qix", "a.shp.xml", "a.json"};
enum { SET_SIZE = 5, REPORT = 5, NAME_COUNT = 6 };

typedef struct {
    uint64_t hashes[NAME_COUNT];
} snapshot;

static snapshot take_snapshot(void)
{
    snapshot files;
    for (int i = 0; i < NAME_COUNT; i++)
        files.hashes[i] = hash_of_file(NAMES[i]);
    return files;
}

static bool same(const snapshot *one, const snapshot *other, int count)
{
    return memcmp(one->hashes, other->hashes, count * sizeof *one->hashes) == 0;
}

/* There is no .prj before, and no .qix or .xml afterwards. */
static snapshot put_old_files(void)
{
    remove_entries();
    for (int i = 0; i < NAME_COUNT; i++)
        if (strcmp(NAMES[i], "a.prj") != 0)
            write_text_file(NAMES[i], NAMES[i]);
    return take_snapshot();
}

static tin_status write_new_files(tin_transaction *transaction)
{
    tin_output *set;
    tin_output *report;
    TIN_TRY(tin_transaction_add(transaction, "a.shp", SIDECARS, &set));
    TIN_TRY(tin_transaction_add(transaction, "./a.json", NULL, &report));
    TIN_TRY(tin_output_write(set, "shapes", 6));
    for (int i = 0; i < 2; i++) {
        tin_sink sink;
        TIN_TRY(tin_sink_open(set, SIDECARS[i], &sink));
        tin_sink_text(&sink, SIDECARS[i]);
        TIN_TRY(tin_sink_close(&sink, TIN_OK));
    }
    TIN_TRY(tin_output_write(report, "{}", 2));
    return tin_transaction_commit(transaction);
}

static tin_status replace_files(tin_context *context)
{
    tin_context_begin(context);
    tin_transaction *transaction;
    TIN_TRY(tin_transaction_create(context, true, &transaction));
    const tin_status status = write_new_files(transaction);
    tin_transaction_free(transaction);
    return tin_context_end(context, status);
}

static snapshot new_files(tin_context *context)
{
    remove_entries();
    assert_ok(context, replace_files(context));
    return take_snapshot();
}

/* The checks alone, as a run that fails later would make them. */
static tin_status try_output(tin_context *context, const char *input, const char *path,
                             bool overwrite)
{
    tin_context_begin(context);
    tin_transaction *transaction;
    assert_ok(context, tin_transaction_create(context, overwrite, &transaction));
    assert_ok(context, tin_transaction_protect(transaction, input));
    tin_output *output;
    const tin_status status = tin_transaction_add(transaction, path, SIDECARS, &output);
    tin_transaction_free(transaction);
    return status;
}

static void replaces_files_and_removes_stale_sidecars(void **state)
{
    const snapshot expected = new_files(*state);
    put_old_files();
    assert_int_equal(chmod("a.shp", 0640), 0);
    assert_ok(*state, replace_files(*state));
    const snapshot found = take_snapshot();
    assert_true(same(&found, &expected, NAME_COUNT));
    assert_int_equal(count_entries(), 4);
    struct stat status;
    assert_int_equal(lstat("a.shp", &status), 0);
    assert_int_equal(status.st_mode, S_IFREG | 0640);
}

static void fail_each_call(tin_context *context, disk_fault fault, bool has_no_links)
{
    const snapshot after = new_files(context);
    long call = 1;
    for (bool reached = true; reached; call++) {
        const snapshot before = put_old_files();
        disk = (disk_state){.countdown = call, .fault = fault, .has_no_links = has_no_links};
        const tin_status status = replace_files(context);
        reached = disk.countdown == 0;
        disk = (disk_state){0};
        const snapshot found = take_snapshot();
        assert_true(same(&found, status == TIN_OK ? &after : &before, NAME_COUNT));
        if (status != TIN_OK) {
            assert_non_null(strstr(tin_context_error(context), "no space left"));
            assert_int_equal(count_entries(), 5);
        }
    }
    assert_true(call > 25);
}

static void a_failed_call_changes_all_files_or_none(void **state)
{
    fail_each_call(*state, FAILS_ONCE, false);
    fail_each_call(*state, FAILS_ONCE, true);
}

static void a_disk_that_stays_full_changes_all_files_or_none(void **state)
{
    fail_each_call(*state, FILLS_UP, false);
    fail_each_call(*state, FILLS_UP, true);
}

static int replace_files_in_child(void *context)
{
    return replace_files(context);
}

static void a_kill_leaves_the_old_set_or_the_new(void **state)
{
    const snapshot after = new_files(*state);
    for (int fresh = 0; fresh < 2; fresh++) {
        int seen[2] = {0};
        for (long call = 1;; call++) {
            remove_entries();
            const snapshot before = fresh ? take_snapshot() : put_old_files();
            if (!is_killed_at_call(call, replace_files_in_child, *state))
                break;
            const snapshot found = take_snapshot();
            const bool is_new = same(&found, &after, SET_SIZE);
            seen[is_new]++;
            assert_true(is_new || same(&found, &before, NAME_COUNT));
            assert_true(found.hashes[REPORT] == before.hashes[REPORT] ||
                        found.hashes[REPORT] == after.hashes[REPORT]);

            /* The next run clears up, and changes nothing by that. */
            assert_ok(*state, try_output(*state, NULL, "a.shp", true));
            const snapshot recovered = take_snapshot();
            assert_true(same(&recovered, &found, NAME_COUNT));
            assert_ok(*state, replace_files(*state));
            assert_int_equal(count_entries(), 4);
        }
        assert_true(seen[0] > 20 && seen[1] > 5);
    }
}

static void without_links_a_kill_never_leaves_a_mixed_set_that_opens(void **state)
{
    const snapshot after = new_files(*state);
    disk.has_no_links = true;
    int absences = 0;
    for (long call = 1;; call++) {
        const snapshot before = put_old_files();
        if (!is_killed_at_call(call, replace_files_in_child, *state))
            break;
        const snapshot found = take_snapshot();
        if (found.hashes[0] != 0) {
            assert_true(same(&found, &before, SET_SIZE) || same(&found, &after, SET_SIZE));
            continue;
        }
        absences++;
        assert_ok(*state, try_output(*state, NULL, "a.shp", true));
        const tin_context *context = *state;
        assert_non_null(strstr(context->warnings[0], "still in the folder .tinsmith-"));
    }
    disk.has_no_links = false;
    assert_true(absences > 0);
}

static void cancelling_leaves_the_old_files(void **state)
{
    const snapshot before = put_old_files();
    tin_context_cancel(*state);
    assert_int_equal(replace_files(*state), TIN_CANCELLED);
    const snapshot found = take_snapshot();
    assert_true(same(&found, &before, NAME_COUNT));
    assert_int_equal(count_entries(), 5);
}

static void assert_refused(tin_context *context, const char *input, const char *path,
                           bool overwrite, const char *cause)
{
    assert_int_equal(try_output(context, input, path, overwrite), TIN_ERROR_OUTPUT);
    if (!strstr(tin_context_error(context), cause))
        fail_msg("%s: %s", path, tin_context_error(context));
}

static void refuses_bad_destinations_before_the_work(void **state)
{
    write_text_file("in.shp", "");
    write_text_file("side.dbf", "");
    assert_int_equal(mkdir("folder.shp", 0777), 0);
    assert_int_equal(symlink("in.shp", "soft.shp"), 0);
    assert_int_equal(link("in.shp", "hard.shp"), 0);
    assert_refused(*state, NULL, "in.shp", false, "in.shp: already exists; use --overwrite");
    assert_refused(*state, NULL, "side.shp", false, "side.dbf: already exists");
    assert_refused(*state, NULL, "folder.shp", true, "is a folder");
    assert_refused(*state, NULL, "missing/a.shp", true, "folder does not exist");
    assert_refused(*state, NULL, "in.shp/a.shp", true, "not a folder");
    assert_refused(*state, "in.shp", "folder.shp/../in.shp", true, "overwrite the input");
    assert_refused(*state, "in.shp", "soft.shp", true, "overwrite the input");
    assert_refused(*state, "soft.shp", "hard.shp", true, "overwrite the input");
    assert_refused(*state, "side.dbf", "side.shp", true, "overwrite the input");
    assert_ok(*state, try_output(*state, "in.shp", "fine.shp", false));
    assert_int_equal(count_entries(), 5);
}

static void guards_against_other_outputs_and_other_runs(void **state)
{
    tin_transaction *transaction;
    tin_output *output;
    assert_ok(*state, tin_transaction_create(*state, false, &transaction));
    assert_ok(*state, tin_transaction_add(transaction, "a.shp", SIDECARS, &output));
    assert_int_equal(tin_transaction_add(transaction, "./a.shp.xml", NULL, &output),
                     TIN_ERROR_USAGE);
    tin_transaction_free(transaction);

    /* A second run finishes first: it must spare this one's stage, and keep its result. */
    assert_ok(*state, tin_transaction_create(*state, false, &transaction));
    assert_ok(*state, tin_transaction_add(transaction, "a.shp", SIDECARS, &output));
    assert_ok(*state, tin_output_write(output, "slow", 4));
    assert_ok(*state, replace_files(*state));
    assert_int_equal(count_entries(), 5);
    assert_int_equal(tin_transaction_commit(transaction), TIN_ERROR_OUTPUT);
    tin_transaction_free(transaction);
    assert_int_equal(count_entries(), 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(replaces_files_and_removes_stale_sidecars),
        scratch_test(a_failed_call_changes_all_files_or_none),
        scratch_test(a_disk_that_stays_full_changes_all_files_or_none),
        scratch_test(a_kill_leaves_the_old_set_or_the_new),
        scratch_test(without_links_a_kill_never_leaves_a_mixed_set_that_opens),
        scratch_test(cancelling_leaves_the_old_files),
        scratch_test(refuses_bad_destinations_before_the_work),
        scratch_test(guards_against_other_outputs_and_other_runs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
