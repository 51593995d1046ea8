#include <stdio.h>
#include <stdlib.h>

#include "base/random.h"
#include "io/write/number.h"
#include "support/testing.h"

static const char *exact(double value)
{
    static char text[TIN_NUMBER_SIZE + 1];
    text[tin_format_exact(value, text)] = '\0';
    return text;
}

static const char *column(double value, int width, int decimals)
{
    static char text[TIN_NUMBER_SIZE];
    tin_format_column(value, width, decimals, text);
    text[width] = '\0';
    return text;
}

static void writes_short_decimals(void **state)
{
    (void)state;
    assert_string_equal(exact(5000005), "5000005");
    assert_string_equal(exact(-0.001), "-0.001");
    assert_string_equal(exact(-0.0), "0");
    assert_string_equal(exact(32449471.123), "32449471.123");
    assert_string_equal(exact(0.1 + 0.2), "0.30000000000000004");
    assert_string_equal(exact(1e300), "1.0000000000000001e+300");
}

static void fills_columns(void **state)
{
    (void)state;
    assert_string_equal(column(12, 9, 0), "       12");
    assert_string_equal(column(-1.9999999, 9, 3), "   -2.000");
    assert_string_equal(column(-0.0001, 9, 3), "    0.000");
    assert_string_equal(column(359.5, 13, 8), " 359.50000000");
    assert_string_equal(column(-3.4e38, 17, 8), "         -3.4e+38");
}

static void random_numbers_read_back(void **state)
{
    (void)state;
    tin_random random = {1};
    for (int i = 0; i < 100000; i++) {
        double value = (tin_random_unit(&random) - 0.5) * pow(10, i % 30 - 12);
        value = i % 7 == 0 ? round(value * 1000) / 1000 : i % 7 == 1 ? (float)value : value;
        assert_near(strtod(exact(value), NULL), value, 0);
        assert_near(strtod(column(value, 17, 8), NULL), value, 5.1e-9 + 1e-9 * fabs(value));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(writes_short_decimals),
        cmocka_unit_test(fills_columns),
        cmocka_unit_test(random_numbers_read_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
