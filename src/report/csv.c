/* A header of keys, then one row for the whole report or one for each row of its table. */
#include "io/text.h"
#include "report/formats.h"
#include "report/leaves.h"

static void print_inside_quotes(const tin_value *value, FILE *stream)
{
    if (value->kind != TIN_VALUE_TEXT) {
        (void)fputs(tin_value_digits(value).text, stream);
        return;
    }
    if (tin_looks_like_formula(value->text))
        (void)fputc('\'', stream);
    for (const char *c = value->text; *c; c++) {
        if (*c == '"')
            (void)fputc('"', stream);
        (void)fputc(*c, stream);
    }
}

static void print_cell(const tin_value *value, FILE *stream)
{
    if (!value)
        return;
    const bool is_text = value->kind == TIN_VALUE_TEXT;
    const char *quote = value->first || (is_text && tin_needs_csv_quotes(value->text)) ? "\"" : "";
    (void)fputs(quote, stream);
    print_inside_quotes(value, stream);
    for (const tin_value *item = value->first; item; item = item->next) {
        print_inside_quotes(item, stream);
        (void)fputs(item->next ? " | " : "", stream);
    }
    (void)fputs(quote, stream);
}

/* The columns are the leaves of `model`. Without a `row`, prints their names. */
static void print_row(const tin_value *model, const tin_value *row, FILE *stream)
{
    tin_leaves leaves;
    const char *separator = "";
    for (const tin_value *leaf = tin_first_leaf(model, &leaves); leaf;
         leaf = tin_next_leaf(&leaves)) {
        (void)fputs(separator, stream);
        separator = ",";
        if (row)
            print_cell(tin_value_find(row, leaves.path), stream);
        else
            (void)fputs(leaves.path, stream);
    }
    (void)fputc('\n', stream);
}

tin_status tin_print_csv(tin_context *context, const tin_report_subject *subject, FILE *stream)
{
    (void)context;
    const tin_report *report = subject->report;
    const tin_value *table =
        report->table_key ? tin_value_find(&report->root, report->table_key) : NULL;
    const tin_value *first = table && table->first ? table->first : &report->root;
    print_row(first, NULL, stream);
    for (const tin_value *row = first; row; row = row->next)
        print_row(first, row, stream);
    return TIN_OK;
}
