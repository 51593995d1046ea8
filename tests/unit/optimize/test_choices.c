#include <string.h>

#include "optimize/optimize.h"
#include "support/testing.h"

static void defaults_follow_the_criterion_and_the_solver(void **state)
{
    const struct {
        const char *criterion, *objective, *solver;
        tin_objective chosen;
        uint32_t order;
        double buffer;
    } cases[] = {
        {"abn", NULL, NULL, TIN_OBJECTIVE_MAX, 3, 5},
        {"plc", "sum", "lop-inc", TIN_OBJECTIVE_SUM, 3, 0},
        {"error", NULL, NULL, TIN_OBJECTIVE_SUM, 3, 0},
        {"error", "max", NULL, TIN_OBJECTIVE_MAX, 3, 5},
        {"dfp", NULL, "exact", TIN_OBJECTIVE_MAX, 1, 5},
        {"dlp", "max", "exact-kls", TIN_OBJECTIVE_MAX, 1, 5},
    };
    for (size_t index = 0; index < TIN_COUNT_OF(cases); index++) {
        tin_optimize_options options;
        assert_ok(*state,
                  tin_optimize_choose(*state, cases[index].criterion, cases[index].objective,
                                      cases[index].solver, -1, NAN, &options));
        assert_int_equal(options.objective, cases[index].chosen);
        assert_int_equal(options.order, cases[index].order);
        assert_near(options.buffer_percent, cases[index].buffer, 0);
    }
}

static void type_o_ignores_the_order_and_the_buffer(void **state)
{
    tin_optimize_options options;
    assert_ok(*state, tin_optimize_choose(*state, "type-o", NULL, NULL, 0, 50, &options));
    assert_int_equal(options.order, TIN_ORDER_ANY);
    assert_near(options.buffer_percent, 0, 0);
}

static void a_refusal_gives_its_reason(void **state)
{
    const struct {
        const char *criterion, *objective, *solver;
        int64_t order;
        const char *reason;
    } cases[] = {
        {"plc", NULL, "exact", -1, "a cost of vertices"},
        {"error", "max", "exact-kls", -1, "a cost of triangles"},
        {"abn", "sum", "exact", -1, "a sum has none"},
        {"abn", NULL, "exact-kls", 2, "order 1 only"},
        {"type-o", NULL, "exact", -1, "drop --solver"},
        {NULL, NULL, NULL, 3, "--order needs something to optimise"},
        {"abn", "mean", NULL, -1, "not one of max, sum"},
    };
    for (size_t index = 0; index < TIN_COUNT_OF(cases); index++) {
        tin_optimize_options options;
        assert_int_equal(tin_optimize_choose(*state, cases[index].criterion, cases[index].objective,
                                             cases[index].solver, cases[index].order, NAN,
                                             &options),
                         TIN_ERROR_USAGE);
        assert_non_null(strstr(tin_context_error(*state), cases[index].reason));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(defaults_follow_the_criterion_and_the_solver),
        context_test(type_o_ignores_the_order_and_the_buffer),
        context_test(a_refusal_gives_its_reason),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
