/* The summary, and the text report that adds every value to it. */
#include "report/formats.h"
#include "report/leaves.h"

enum { KEY_WIDTH = 28 };

/* File names must not break the line or drive a terminal. */
static void print_on_one_line(const char *text, FILE *stream)
{
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        const bool is_high_control = c[0] == 0xc2 && c[1] < 0xa0;
        (void)fputc(*c < ' ' || *c == 0x7f || is_high_control ? ' ' : *c, stream);
        c += is_high_control;
    }
}

tin_status tin_print_summary(tin_context *context, const tin_report_subject *subject, FILE *stream)
{
    (void)context;
    const tin_value *first = subject->report->summary.first;
    size_t width = 0;
    for (const tin_value *line = first; line; line = line->next)
        if (strlen(line->key) > width)
            width = strlen(line->key);
    for (const tin_value *line = first; line; line = line->next) {
        (void)fprintf(stream, "%-*s", width > 0 ? (int)width + 2 : 0, line->key);
        print_on_one_line(line->text, stream);
        (void)fputc('\n', stream);
    }
    return TIN_OK;
}

static void print_line(const char *path, const tin_value *value, FILE *stream)
{
    if (value->kind == TIN_VALUE_NULL || value->kind >= TIN_VALUE_GROUP)
        return;
    (void)fprintf(stream, "%-*s ", KEY_WIDTH, path);
    if (value->kind == TIN_VALUE_TEXT)
        print_on_one_line(value->text, stream);
    else
        (void)fputs(tin_value_digits(value).text, stream);
    (void)fputc('\n', stream);
}

tin_status tin_print_text(tin_context *context, const tin_report_subject *subject, FILE *stream)
{
    TIN_TRY(tin_print_summary(context, subject, stream));
    (void)fputc('\n', stream);
    tin_leaves leaves;
    for (const tin_value *leaf = tin_first_leaf(&subject->report->root, &leaves); leaf;
         leaf = tin_next_leaf(&leaves)) {
        print_line(leaves.path, leaf, stream);
        for (const tin_value *item = leaf->first; item; item = item->next)
            print_line(leaves.path, item, stream);
    }
    return TIN_OK;
}
