/* A comparison through the public API. tests/cli/test_compare.py checks its results. */
#include <stdio.h>

#include "support/scratch.h"
#include "tinsmith/tinsmith.h"

enum { SIDE = 12 };

static double height_at(int x, int y)
{
    return 100 + 9 * sin(0.9 * x + 0.1 * y * y) + 0.1 * x * y;
}

static void write_inputs(void)
{
    FILE *grid = fopen("dem.asc", "w");
    FILE *points = fopen("points.csv", "w");
    assert_true(grid && points);
    fprintf(grid, "ncols %d\nnrows %d\nxllcorner 0\nyllcorner 0\ncellsize 10\n", SIDE, SIDE);
    fputs("x,y,z\n", points);
    for (int y = 0; y < SIDE; y++) {
        for (int x = 0; x < SIDE; x++) {
            fprintf(grid, "%f\n", height_at(x, y));
            fprintf(points, "%d,%d,%f\n", 10 * x + y % 3, 10 * y + x % 4, height_at(x, y));
        }
    }
    assert_int_equal(fclose(grid) | fclose(points), 0);
}

static void remove_study(void)
{
    assert_int_equal(remove("study/results.csv") | remove("study/results.json") |
                         remove("study/report.html"),
                     0);
    assert_int_equal(remove("study"), 0);
}

static void single_values_stand_in_for_lists(void **state)
{
    write_inputs();
    tin_build_options building;
    tin_build_options_init(&building, sizeof building);
    building.vertices = 40;
    building.criterion = "plc";
    building.solver = "lop-inc";
    building.order = 9;
    tin_report *report;
    assert_ok(*state, tin_run_compare(*state, (const char *[]){"dem.asc", NULL}, "study",
                                      (const char *[]){"order", "2,inf", NULL}, NULL, &building,
                                      NULL, &report));
    assert_near(tin_report_number(report, "results.0.vertices"), 40, 0);
    assert_near(tin_report_number(report, "results.0.max_order"), 2, 0);
    assert_string_equal(tin_report_text(report, "results.1.max_order"), "inf");
    assert_string_equal(tin_report_text(report, "results.1.criterion"), "plc");
    assert_string_equal(tin_report_text(report, "results.1.solver"), "lop-inc");
    assert_null(tin_report_text(report, "results.2.solver"));
    tin_report_free(report);
    remove_study();
}

static void misuse_is_an_error(void **state)
{
    write_inputs();
    const char *const inputs[] = {"dem.asc", NULL};
    const char *const lists[][3] = {{"seed", "1,2"}, {"order"}, {"order", ""}};
    for (int index = 0; index < 3; index++)
        assert_int_equal(
            tin_run_compare(*state, inputs, "study", lists[index], NULL, NULL, NULL, NULL),
            TIN_ERROR_USAGE);
    assert_int_equal(tin_run_compare(*state, NULL, "study", NULL, NULL, NULL, NULL, NULL),
                     TIN_ERROR_USAGE);
    assert_int_equal(tin_run_compare(*state, inputs, NULL, NULL, NULL, NULL, NULL, NULL),
                     TIN_ERROR_USAGE);
    assert_int_equal(count_entries(), 2);
}

static void fail_each_allocation(tin_context *context, const char *input, const char *const *lists)
{
    long failing = 0;
    for (bool failed = true; failed;) {
        context->failing_allocation = ++failing;
        const tin_status status = tin_run_compare(context, (const char *[]){input, NULL}, "study",
                                                  lists, NULL, NULL, NULL, NULL);
        failed = atomic_exchange(&context->failing_allocation, 0) <= 0;
        if (status != (failed ? TIN_ERROR_MEMORY : TIN_OK))
            fail_msg("allocation %ld: status %d: %s", failing, status, tin_context_error(context));
        assert_int_equal(count_entries(), failed ? 2 : 3);
    }
    assert_true(failing > 100);
    remove_study();
}

static void any_failed_allocation_leaves_nothing(void **state)
{
    write_inputs();
    tin_context_set_threads(*state, 1);
    fail_each_allocation(*state, "dem.asc",
                         (const char *[]){"select", "vip,greedy", "vertices", "30", "criterion",
                                          "jnd", "solver", "exact", NULL});
    fail_each_allocation(*state, "points.csv",
                         (const char *[]){"vertices", "40", "criterion", "error", "solver", "lop",
                                          "order", "2", NULL});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(single_values_stand_in_for_lists),
        scratch_test(misuse_is_an_error),
        scratch_test(any_failed_allocation_leaves_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
