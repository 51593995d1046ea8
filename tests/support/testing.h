/* cmocka, with the headers it needs first and the assertions it lacks. */
#ifndef TIN_TESTS_TESTING_H
#define TIN_TESTS_TESTING_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>

#include "base/context.h"

/* cmocka's own assert_float_equal compares in single precision. */
#define assert_near(actual, expected, tolerance)                                  \
    do {                                                                          \
        const double actual_ = (actual);                                          \
        const double expected_ = (expected);                                      \
        if (!(fabs(actual_ - expected_) <= (tolerance)))                          \
            fail_msg("%s is %.17g, expected %.17g", #actual, actual_, expected_); \
    } while (0)

#define assert_ok(context, call)                                   \
    do {                                                           \
        if ((call) != TIN_OK)                                      \
            fail_msg("%s: %s", #call, tin_context_error(context)); \
    } while (0)

/* A test declared with this gets a fresh context as *state. */
#define context_test(test) cmocka_unit_test_setup_teardown(test, create_context, free_context)

static inline int create_context(void **state)
{
    *state = tin_context_create();
    return *state ? 0 : -1;
}

static inline int free_context(void **state)
{
    tin_context_free(*state);
    return 0;
}

static inline uint64_t number_from_environment(const char *name, uint64_t otherwise)
{
    const char *text = getenv(name);
    return text ? strtoull(text, NULL, 10) : otherwise;
}

#endif
