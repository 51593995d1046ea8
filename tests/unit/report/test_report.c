#include <json.h>

#include "report/formats.h"
#include "report/wording.h"
#include "support/testing.h"

static tin_status fill(tin_context *context, const char *path, tin_report **report)
{
    const tin_section top = tin_report_create(context, "demo", report);
    const tin_section input = tin_section_group(top, "input");
    tin_section_text(input, "path", path);
    tin_section_flag(input, "assumed", true);
    const tin_section error = tin_section_group(top, "error");
    tin_section_number(error, "bias", -0.1);
    tin_section_number(error, "max", INFINITY);
    tin_section_count(error, "cells", UINT64_MAX);
    tin_section_summary(top, "Input", "%s", path);
    tin_section_summary(top, "", "%.1f m", 2.5);
    tin_warn(context, "first");
    tin_warn(context, "second, \"quoted\"");
    return tin_report_finish(top);
}

static char *render(tin_context *context, const char *path, const char *format)
{
    tin_report *report;
    char *text;
    assert_ok(context, fill(context, path, &report));
    assert_ok(context, tin_report_render(context, report, format, &text));
    tin_report_free(report);
    return text;
}

static void assert_rendered(tin_context *context, const char *path, const char *format,
                            const char *expected)
{
    char *text = render(context, path, format);
    if (!strstr(text, expected))
        fail_msg("no <%s> in <%s>", expected, text);
    tin_text_free(text);
}

static void values_are_found_by_path(void **state)
{
    tin_report *report;
    assert_ok(*state, fill(*state, "dem.tif", &report));
    assert_near(tin_report_number(report, "version"), 1, 0);
    assert_near(tin_report_number(report, "error.bias"), -0.1, 0);
    assert_near(tin_report_number(report, "input.assumed"), 1, 0);
    assert_string_equal(tin_report_text(report, "warnings.1"), "second, \"quoted\"");
    static const char *const neither[] = {"",           "error",      "error.",     "error.max",
                                          "error.bi",   "version.0",  "warnings.2", "warnings.-1",
                                          "warnings.x", "error.bias."};
    for (size_t i = 0; i < TIN_COUNT_OF(neither); i++) {
        assert_true(isnan(tin_report_number(report, neither[i])));
        assert_null(tin_report_text(report, neither[i]));
    }
    assert_true(isnan(tin_report_number(report, "input.path")));
    assert_null(tin_report_text(report, "error.bias"));
    tin_report_free(report);
}

static void setting_a_key_again_replaces_it(void **state)
{
    tin_report *report;
    assert_ok(*state, fill(*state, "dem.tif", &report));
    const tin_section top = tin_report_top(*state, report);
    tin_section_number(tin_section_group(top, "error"), "max", 4);
    tin_section_text(tin_section_group(top, "input"), "path", "other.tif");
    assert_ok(*state, tin_report_finish(top));
    assert_near(tin_report_number(report, "error.max"), 4, 0);
    assert_near(tin_report_number(report, "error.bias"), -0.1, 0);
    assert_string_equal(tin_report_text(report, "input.path"), "other.tif");
    assert_null(tin_report_text(report, "warnings.2"));
    tin_report_free(report);
}

static void json_reads_back(void **state)
{
    char *text = render(*state, "a\"b\\c\n\xc3\xa9\xe9\xed\xa0\x80.tif", "json");
    json_object *root = json_tokener_parse(text);
    json_object *value;
    assert_int_equal(json_pointer_get(root, "/input/path", &value), 0);
    assert_string_equal(json_object_get_string(value),
                        "a\"b\\c\n\xc3\xa9\xef\xbf\xbd\xef\xbf\xbd\xef\xbf\xbd\xef\xbf\xbd.tif");
    assert_int_equal(json_pointer_get(root, "/error/max", &value), 0);
    assert_null(value);
    assert_int_equal(json_pointer_get(root, "/error/cells", &value), 0);
    assert_true(json_object_get_uint64(value) == UINT64_MAX);
    assert_non_null(strstr(text, "\"bias\": -0.1,"));
    json_object_put(root);
    tin_text_free(text);
}

static void csv_has_a_header_and_one_row(void **state)
{
    assert_rendered(*state, "dem.tif", "csv",
                    "version,command,input.path,input.assumed,error.bias,error.max,error.cells,"
                    "warnings\n1,demo,dem.tif,true,-0.1,,18446744073709551615,"
                    "\"first | second, \"\"quoted\"\"\"\n");
}

static void csv_text_is_never_a_formula(void **state)
{
    static const char *const cells[][2] = {
        {"=1+1", ",'=1+1,"},    {"+a", ",'+a,"},          {"-a", ",'-a,"},
        {"@a", ",'@a,"},        {"  =a", ",'  =a,"},      {"\ta", ",\"'\ta\","},
        {"a;=b", ",\"a;=b\","}, {"a\n=b", ",\"a\n=b\","}, {"a=b", ",a=b,"},
    };
    for (size_t i = 0; i < TIN_COUNT_OF(cells); i++)
        assert_rendered(*state, cells[i][0], "csv", cells[i][1]);
}

static void a_table_makes_the_rows(void **state)
{
    tin_report *report;
    const tin_section top = tin_report_create(*state, "demo", &report);
    const tin_section rows = tin_section_list(top, "rows");
    for (uint64_t i = 0; i < 2; i++) {
        const tin_section row = tin_section_group(rows, NULL);
        tin_section_count(row, "order", i);
        tin_section_number(row, "value", i ? 0.5 : NAN);
    }
    assert_ok(*state, tin_report_finish(top));
    report->table_key = "rows";
    char *text;
    assert_ok(*state, tin_report_render(*state, report, "csv", &text));
    assert_string_equal(text, "order,value\n0,\n1,0.5\n");
    tin_text_free(text);
    assert_ok(*state, tin_report_render(*state, report, "txt", &text));
    assert_non_null(strstr(text, "rows.1.value"));
    assert_null(strstr(text, "rows.0.value"));
    tin_text_free(text);
    assert_int_equal(tin_report_render(*state, report, "yaml", &text), TIN_ERROR_USAGE);
    assert_null(text);
    tin_report_free(report);
}

static void the_summary_is_aligned_and_inert(void **state)
{
    assert_rendered(*state, "a\033[2J\xc2\x9b\nb", "summary", "Input  a [2J  b\n       2.5 m\n");
}

static void numbers_read_well(void **state)
{
    (void)state;
    assert_string_equal(tin_grouped(0).text, "0");
    assert_string_equal(tin_grouped(999).text, "999");
    assert_string_equal(tin_grouped(UINT64_MAX).text, "18,446,744,073,709,551,615");
    assert_string_equal(tin_rounded(0.123456).text, "0.1235");
    assert_string_equal(tin_rounded(-29031.7).text, "-29032");
    assert_string_equal(tin_rounded(-1e300).text, "-1e+300");
    assert_string_equal(tin_rounded_apart(2.000314, 2).text, "2.0003");
    assert_string_equal(tin_rounded_apart(2, 2.000314).text, "2");
    assert_string_equal(tin_rounded_apart(31523.96, 31524.31).text, "31524");
    assert_string_equal(tin_rounded_apart(31524.31, 31523.96).text, "31524.3");
    assert_string_equal(tin_rounded_apart(0.123456, 0.123456).text, "0.1235");
}

static void any_failed_allocation_is_reported(void **state)
{
    tin_context *context = *state;
    long failing = 0;
    for (bool failed = true; failed;) {
        tin_report *report;
        context->failing_allocation = ++failing;
        const tin_status status = fill(context, "dem.tif", &report);
        failed = context->failing_allocation == 0;
        assert_int_equal(status, failed ? TIN_ERROR_MEMORY : TIN_OK);
        tin_report_free(report);
    }
    assert_true(failing > 10);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(values_are_found_by_path),
        context_test(setting_a_key_again_replaces_it),
        context_test(json_reads_back),
        context_test(csv_has_a_header_and_one_row),
        context_test(csv_text_is_never_a_formula),
        context_test(a_table_makes_the_rows),
        context_test(the_summary_is_aligned_and_inert),
        context_test(numbers_read_well),
        context_test(any_failed_allocation_is_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
