/* The page of a comparison. A study is one set of vertices; its trials are the criteria tried on
 * it. Each trial gets a chart and a table like Rodríguez and Silveira's first. */
#include <ctype.h>
#include <math.h>
#include <stdlib.h>

#include "optimize/criteria.h"
#include "report/html/page.h"
#include "report/html/trial.h"

typedef TIN_ARRAY(tin_trial_row) row_array;

static const char *const study_keys[] = {"input", "select", "vertices", NULL};
static const char *const trial_keys[] = {"criterion", "objective", NULL};

static const char *text_of(const tin_trial_row *row, const char *key)
{
    const tin_value *value = tin_value_find(row->values, key);
    return value && value->kind == TIN_VALUE_TEXT ? value->text : "";
}

static bool agree(const tin_trial_row *a, const tin_trial_row *b, const char *const *keys)
{
    for (; *keys; keys++) {
        const double first = tin_trial_number(a, *keys), second = tin_trial_number(b, *keys);
        if (isnan(first) ? strcmp(text_of(a, *keys), text_of(b, *keys)) != 0 : first != second)
            return false;
    }
    return true;
}

/* A study or trial is numbered by its first row. Looking back from the end finds it at once. */
static void classify(const row_array *earlier, tin_trial_row *row)
{
    row->study = row->trial = earlier->count;
    for (size_t i = earlier->count; i-- > 0;) {
        const tin_trial_row *other = &earlier->items[i];
        if (!agree(row, other, study_keys))
            continue;
        row->study = other->study;
        if (agree(row, other, trial_keys)) {
            row->trial = other->trial;
            return;
        }
    }
}

static int compare_rows(const void *first, const void *second)
{
    const tin_trial_row *a = first, *b = second;
    if (a->study != b->study)
        return a->study < b->study ? -1 : 1;
    if (a->trial != b->trial)
        return a->trial < b->trial ? -1 : 1;
    if (a->order != b->order)
        return a->order < b->order ? -1 : 1;
    return strcmp(text_of(a, "solver"), text_of(b, "solver"));
}

static tin_status gather_rows(tin_context *context, const tin_value *results, row_array *rows)
{
    for (const tin_value *values = results ? results->first : NULL; values; values = values->next) {
        tin_trial_row row = {.values = values};
        const double order = tin_trial_number(&row, "max_order");
        row.order = isnan(order) ? INFINITY : order;
        classify(rows, &row);
        TIN_TRY(TIN_ARRAY_PUSH(context, rows, row));
    }
    if (rows->count)
        qsort(rows->items, rows->count, sizeof *rows->items, compare_rows);
    return TIN_OK;
}

static size_t number_solver(tin_trial *trial, const char *name)
{
    size_t index = 0;
    while (index < trial->solver_count && strcmp(trial->solver_names[index], name) != 0)
        index++;
    if (index == TIN_MAX_SOLVERS)
        return index - 1;
    trial->solver_names[index] = name;
    trial->solver_count += index == trial->solver_count;
    return index;
}

static void name_value(tin_trial *trial)
{
    const char *name = text_of(trial->rows, "criterion");
    const tin_criterion *criterion = tin_criterion_named(name);
    const bool is_sum = strcmp(text_of(trial->rows, "objective"), "sum") == 0;
    const char *objective = is_sum ? "Total" : "Worst";
    trial->has_value = criterion && tin_criterion_has_cost(criterion);
    if (!trial->has_value) {
        snprintf(trial->title, sizeof trial->title, "Criterion %s", name);
    } else if (criterion->kind == TIN_COST_PER_TRIANGLE) {
        snprintf(trial->title, sizeof trial->title, "%s squared error", objective);
        snprintf(trial->value_unit, sizeof trial->value_unit, "%s²", trial->unit);
    } else {
        snprintf(trial->title, sizeof trial->title, "%s %s", objective, name);
        for (char *letter = trial->title + strlen(objective); *letter; letter++)
            *letter = (char)toupper((unsigned char)*letter);
        snprintf(trial->value_unit, sizeof trial->value_unit, "%s",
                 *criterion->unit ? criterion->unit : "a ratio");
    }
}

/* The trial that `rows` starts with. */
static tin_trial describe_trial(tin_trial_row *rows, size_t available)
{
    tin_trial trial = {.rows = rows, .unit = text_of(rows, "z_unit")};
    for (; trial.count < available && rows[trial.count].trial == rows->trial; trial.count++)
        rows[trial.count].solver = number_solver(&trial, text_of(&rows[trial.count], "solver"));
    trial.error_key = isnan(tin_trial_number(rows, "rmse")) ? "checkpoint_rmse" : "rmse";
    name_value(&trial);
    return trial;
}

static void print_heading(FILE *page, const char *title, const char *unit)
{
    fputs("<th>", page);
    tin_html_text(page, title);
    if (unit) {
        fputs(" (", page);
        tin_html_text(page, unit);
        fputc(')', page);
    }
}

static void print_result(FILE *page, const tin_trial_row *row)
{
    static const char *const keys[] = {"solver", "final_order", "rmse", "checkpoint_rmse",
                                       "value",  "aspect_mean", "flips"};
    fputs("<tr><td>", page);
    if (isinf(row->order))
        fputs("∞", page);
    else
        fprintf(page, "%.0f", row->order);
    for (size_t i = 0; i < TIN_COUNT_OF(keys); i++) {
        fputs("<td>", page);
        tin_html_value(page, tin_value_find(row->values, keys[i]));
    }
    fprintf(page, "<td>%.2f\n", 1000 * tin_trial_number(row, "seconds"));
}

/* The exact solvers have one row each, which stands with the first solver's. */
static size_t table_of(const tin_trial_row *row)
{
    return strncmp(text_of(row, "solver"), "exact", strlen("exact")) == 0 ? 0 : row->solver;
}

static void print_table(FILE *page, const tin_trial *trial, size_t table)
{
    size_t first = 0;
    while (first < trial->count && table_of(&trial->rows[first]) != table)
        first++;
    if (first == trial->count)
        return;
    fputs("<table><thead><tr><th>Order limit<th>Solver<th>Final order", page);
    print_heading(page, "RMSE", trial->unit);
    print_heading(page, "Checkpoint RMSE", trial->unit);
    print_heading(page, trial->title, trial->has_value ? trial->value_unit : NULL);
    fputs("<th>Mean aspect<th>Flips<th>Time (ms)</thead><tbody>\n", page);
    for (size_t i = first; i < trial->count; i++) {
        if (table_of(&trial->rows[i]) == table)
            print_result(page, &trial->rows[i]);
    }
    fputs("</tbody></table>\n", page);
}

static tin_status print_trial(tin_context *context, const tin_trial *trial, bool open, FILE *page)
{
    fputs("<section>", page);
    TIN_TRY(tin_html_trial_chart(context, trial, page));
    fprintf(page, "<details%s><summary>Table</summary><div class=pair>\n", open ? " open" : "");
    for (size_t solver = 0; solver < trial->solver_count; solver++)
        print_table(page, trial, solver);
    fputs("</div></details></section>\n", page);
    return TIN_OK;
}

static void print_study_heading(FILE *page, const tin_trial_row *row)
{
    fputs("<h2>", page);
    tin_html_text(page, tin_html_file_name(text_of(row, "input")));
    fputs(": ", page);
    tin_html_value(page, tin_value_find(row->values, "vertices"));
    fputs(" vertices by ", page);
    tin_html_text(page, text_of(row, "select"));
    fputs("</h2>\n", page);
}

static tin_status print_studies(tin_context *context, const tin_report *report, row_array *rows,
                                FILE *page)
{
    TIN_TRY(gather_rows(context, tin_value_find(&report->root, "results"), rows));
    for (size_t first = 0; first < rows->count;) {
        const tin_trial trial = describe_trial(rows->items + first, rows->count - first);
        if (first == 0 || rows->items[first].study != rows->items[first - 1].study)
            print_study_heading(page, trial.rows);
        TIN_TRY(print_trial(context, &trial, first == 0, page));
        first += trial.count;
    }
    return TIN_OK;
}

static void print_findings(FILE *page, const tin_value *findings)
{
    if (!findings || !findings->first)
        return;
    fputs("<section class=findings><h3>What won</h3><ul>\n", page);
    for (const tin_value *finding = findings->first; finding; finding = finding->next)
        tin_html_element(page, "li", finding->text);
    fputs("</ul></section>\n", page);
}

static void print_ranking(FILE *page, const tin_value *ranking)
{
    if (!ranking || !ranking->first)
        return;
    fputs("<section><h3>Ranking</h3><table><thead><tr>", page);
    for (const tin_value *column = ranking->first->first; column; column = column->next) {
        fputs("<th>", page);
        tin_html_key(page, column->key);
    }
    fputs("</thead><tbody>\n", page);
    for (const tin_value *row = ranking->first; row; row = row->next) {
        fputs("<tr>", page);
        for (const tin_value *column = ranking->first->first; column; column = column->next) {
            fputs("<td>", page);
            tin_html_value(page, tin_value_find(row, column->key));
        }
        fputc('\n', page);
    }
    fputs("</tbody></table></section>\n", page);
}

tin_status tin_html_compare_page(tin_context *context, const tin_report *report, FILE *page)
{
    tin_html_begin(page, report, "Triangulation criteria compared", NULL);
    print_findings(page, tin_value_find(&report->root, "findings"));
    print_ranking(page, tin_value_find(&report->root, "ranking"));

    row_array rows = {0};
    const tin_status status = print_studies(context, report, &rows, page);
    tin_free(rows.items);
    TIN_TRY(status);

    fputs("<h2>Settings</h2>\n", page);
    tin_html_groups(page, report);
    tin_html_end(page);
    return TIN_OK;
}
