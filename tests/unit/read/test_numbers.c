/* The number scanner against the C library's. */
#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/random.h"
#include "io/text.h"
#include "support/testing.h"

static void assert_like_strtod(const char *text)
{
    const char *end = text + strlen(text);
    double value = NAN;
    if (tin_scan_number(text, end, '.', &value) != end || value != strtod(text, NULL))
        fail_msg("%s is read as %.17g", text, value);
}

static void printed_doubles_are_rounded_correctly(void **state)
{
    (void)state;
    tin_random random = {1};
    for (int i = 0; i < 200000; i++) {
        const double size = pow(10, (double)tin_random_below(&random, 24) - 8);
        const double value = (tin_random_unit(&random) - 0.5) * size;
        char text[64];
        (void)snprintf(text, sizeof text, i % 2 ? "%.*g" : "%.*f",
                       (int)tin_random_below(&random, 23), value);
        assert_like_strtod(text);
    }
}

static void ties_and_extremes_are_rounded_correctly(void **state)
{
    (void)state;
    static const char *const CASES[] = {
        "9007199254740993",
        "9007199254740995",
        "4503599627370496.5",
        "4503599627370497.5",
        "2251799813685248.25",
        "18446744073709551616",
        "1.7976931348623157e308",
        "4.9e-324",
        "1e-400",
        ".5",
        "5.",
        "-0",
        "0000000000000000000000001.5",
    };
    for (size_t i = 0; i < TIN_COUNT_OF(CASES); i++)
        assert_like_strtod(CASES[i]);
}

static void other_text_is_no_number(void **state)
{
    (void)state;
    static const char *const CASES[] = {"", "-", ".", "e5", "nan", "inf", "1e999", "--1"};
    for (size_t i = 0; i < TIN_COUNT_OF(CASES); i++) {
        double value;
        assert_null(tin_scan_number(CASES[i], CASES[i] + strlen(CASES[i]), '.', &value));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(printed_doubles_are_rounded_correctly),
        cmocka_unit_test(ties_and_extremes_are_rounded_correctly),
        cmocka_unit_test(other_text_is_no_number),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
