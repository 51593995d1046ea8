/* Reports while memory runs out inside the C library and json-c, which tin_alloc does not see. */
#define _GNU_SOURCE // NOLINT: for RTLD_NEXT

#include <dlfcn.h>
#include <errno.h>
#include <stdlib.h>

#include "base/memory.h"
#include "support/commands.h"
#include "support/scratch.h"

static long countdown; /* the call that brings it to zero fails */

/* Takes the place of the C library's, in the whole process. */
void *realloc(void *memory, size_t size) // NOLINT(readability-inconsistent-*)
{
    if (countdown > 0 && --countdown == 0) {
        errno = ENOMEM;
        return NULL;
    }
    void *(*usual)(void *, size_t);
    *(void **)&usual = dlsym(RTLD_NEXT, "realloc");
    return usual(memory, size);
}

static void fail_each_growth(tin_context *context, const tin_report *report, const char *format)
{
    char *whole;
    assert_ok(context, tin_report_render(context, report, format, &whole));
    long call = 0;
    for (bool failed = true; failed;) {
        char *text;
        countdown = ++call;
        const tin_status status = tin_report_render(context, report, format, &text);
        failed = countdown == 0;
        countdown = 0;
        if (status == TIN_OK)
            assert_string_equal(text, whole);
        else
            assert_true(failed && status == TIN_ERROR_MEMORY && !text);
        tin_text_free(text);
    }
    assert_true(call > 1);
    tin_text_free(whole);
}

static void a_report_is_whole_or_refused(void **state)
{
    write_command_inputs(*state, 10, 4);
    tin_context_set_threads(*state, 1);
    tin_report *report;
    assert_ok(*state, tin_run_build(*state, "dem.asc", "tin.ply", NULL, NULL, NULL, &report));
    for (const char *const *format = LIST("json", "csv", "txt", "summary"); *format; format++)
        fail_each_growth(*state, report, *format);
    tin_report_free(report);
}

int main(void)
{
    const struct CMUnitTest tests[] = {scratch_test(a_report_is_whole_or_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
