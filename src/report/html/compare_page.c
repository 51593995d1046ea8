/* The page of a comparison. A study is one set of vertices; its trials are the criteria tried on
 * it. Each trial gets a chart and a table like Rodríguez and Silveira's first. */
#include <ctype.h>
#include <math.h>
#include <stdlib.h>

#include "optimize/criteria.h"
#include "report/html/page.h"
#include "report/html/trial.h"
#include "report/wording.h"

/* The page stays under 5 MB: a sharp chart takes about 130 kB, a plain one under half of that, and
 * the longest trial 500 kB. */
enum { MAX_SHARP_CHARTS = 24, FULL_PAGE_BYTES = 4400000 };

typedef TIN_ARRAY(tin_trial_row) row_array;

static bool has_room(FILE *page)
{
    return ftell(page) < FULL_PAGE_BYTES;
}

static const char *text_of(const tin_value *row, const char *key)
{
    const tin_value *value = tin_value_find(row, key);
    return value && value->kind == TIN_VALUE_TEXT ? value->text : "";
}

static const tin_value *first_of(const tin_report *report, const char *list)
{
    const tin_value *value = tin_value_find(&report->root, list);
    return value ? value->first : NULL;
}

static bool same_study(const tin_value *a, const tin_value *b)
{
    return a && b && tin_row_number(a, "study") == tin_row_number(b, "study");
}

static bool same_trial(const tin_value *a, const tin_value *b)
{
    return same_study(a, b) && strcmp(text_of(a, "criterion"), text_of(b, "criterion")) == 0 &&
           strcmp(text_of(a, "objective"), text_of(b, "objective")) == 0;
}

static int compare_rows(const void *first, const void *second)
{
    const tin_trial_row *a = first, *b = second;
    if (a->order != b->order)
        return a->order < b->order ? -1 : 1;
    return (a->solver > b->solver) - (a->solver < b->solver);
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

static void name_value(tin_trial *trial, const tin_value *row)
{
    const char *name = text_of(row, "criterion");
    const tin_criterion *criterion = tin_criterion_named(name);
    const bool is_sum = strcmp(text_of(row, "objective"), "sum") == 0;
    const char *objective = is_sum ? "Total" : "Worst";
    trial->has_value = criterion && tin_criterion_has_cost(criterion);
    if (!trial->has_value) {
        snprintf(trial->title, sizeof trial->title, "%s",
                 criterion && criterion->kind == TIN_COST_NONE ? "No criterion" : name);
    } else if (criterion->kind == TIN_COST_PER_TRIANGLE) {
        snprintf(trial->title, sizeof trial->title, "%s squared error", objective);
        snprintf(trial->value_unit, sizeof trial->value_unit, "%s²", trial->unit);
    } else {
        snprintf(trial->title, sizeof trial->title, "%s %s", objective, name);
        for (char *letter = trial->title + strlen(objective); *letter; letter++)
            *letter = (char)toupper((unsigned char)*letter);
        snprintf(trial->value_unit, sizeof trial->value_unit, "%s",
                 *criterion->unit ? criterion->unit : "m/m");
    }
}

/* Takes the rows of the trial that `*result` starts, and moves that past them. */
static tin_status gather_trial(tin_context *context, const tin_value **result, row_array *rows,
                               tin_trial *trial)
{
    const tin_value *first = *result;
    for (rows->count = 0; *result == first || same_trial(*result, first);
         *result = (*result)->next) {
        const double order = tin_row_number(*result, "max_order");
        const tin_trial_row row = {*result, number_solver(trial, text_of(*result, "solver")),
                                   isnan(order) ? INFINITY : order};
        TIN_TRY(TIN_ARRAY_PUSH(context, rows, row));
    }
    qsort(rows->items, rows->count, sizeof *rows->items, compare_rows);
    trial->rows = rows->items;
    trial->count = rows->count;
    trial->unit = text_of(first, "z_unit");
    name_value(trial, first);
    return TIN_OK;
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

static void print_order(FILE *page, const tin_value *row)
{
    if (*text_of(row, "max_order"))
        fputs("∞", page);
    else
        tin_html_value(page, tin_value_find(row, "max_order"));
}

static void print_cell(FILE *page, const tin_value *row, const char *key)
{
    fputs("<td>", page);
    tin_html_value(page, tin_value_find(row, key));
}

static void print_result(FILE *page, const tin_trial_row *row)
{
    static const char *const keys[] = {"solver", "final_order", "rmse", "checkpoint_rmse",
                                       "value",  "aspect_mean", "flips"};
    fputs("<tr><td>", page);
    print_order(page, row->values);
    for (size_t i = 0; i < TIN_COUNT_OF(keys); i++)
        print_cell(page, row->values, keys[i]);
    fprintf(page, "<td>%.2f\n", 1000 * tin_row_number(row->values, "seconds"));
}

/* The exact solvers have one row each, which stands with the first solver's. */
static size_t table_of(const tin_trial_row *row)
{
    return strncmp(text_of(row->values, "solver"), "exact", strlen("exact")) == 0 ? 0 : row->solver;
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
    print_heading(page, trial->has_value ? trial->title : "Cost",
                  trial->has_value ? trial->value_unit : NULL);
    fputs("<th>Mean aspect<th>Flips<th>Time (ms)</thead><tbody>\n", page);
    for (size_t i = first; i < trial->count; i++) {
        if (table_of(&trial->rows[i]) == table)
            print_result(page, &trial->rows[i]);
    }
    fputs("</tbody></table>\n", page);
}

/* What the table's figures rest on; it is the same in all the trial's rows. */
static void print_conditions(FILE *page, const tin_trial *trial)
{
    const tin_value *row = trial->rows[0].values;
    const tin_value *is_assumed = tin_value_find(row, "z_unit_assumed");
    const double buffer = tin_row_number(row, "boundary_buffer");
    fputs("<p class=note>Checkpoints: ", page);
    tin_html_value(page, tin_value_find(row, "checkpoints"));
    fputc('.', page);
    if (buffer > 0)
        fprintf(page, " Cost, order and aspect leave out a %g%% boundary buffer.", buffer);
    if (is_assumed && is_assumed->number != 0)
        fputs(" The heights' unit is assumed; --z-unit sets it.", page);
    fputs("</p>", page);
}

/* One order makes no curve, so it gets its table alone. */
static tin_status print_trial(tin_context *context, const tin_trial *trial, bool open, FILE *page)
{
    const bool has_chart = trial->rows[0].order != trial->rows[trial->count - 1].order;
    fputs("<section>", page);
    if (has_chart) {
        TIN_TRY(tin_html_trial_chart(context, trial, page));
        fprintf(page, "<details%s><summary>Table</summary>", open ? " open" : "");
    } else {
        tin_html_element(page, "h3", trial->title);
    }
    fputs("<div class=pair>\n", page);
    for (size_t solver = 0; solver < trial->solver_count; solver++)
        print_table(page, trial, solver);
    fputs(has_chart ? "</div></details>" : "</div>", page);
    print_conditions(page, trial);
    fputs("</section>\n", page);
    return TIN_OK;
}

static bool is_ranked_at_checkpoints(const tin_value *rank)
{
    return strcmp(text_of(rank, "ranked_by"), "checkpoint_rmse") == 0;
}

static void print_length(FILE *page, const tin_value *rank, const char *key)
{
    print_cell(page, rank, key);
    if (isnan(tin_row_number(rank, key)))
        return;
    fputc(' ', page);
    tin_html_text(page, text_of(rank, "z_unit"));
}

static void print_percent(FILE *page, const tin_value *rank, const char *key)
{
    const double percent = round(100 * tin_row_number(rank, key)) / 100;
    const char *sign = percent < 0 ? "−" : percent > 0 ? "+" : "";
    if (isnan(percent))
        fputs("<td>–", page);
    else
        fprintf(page, "<td>%s%.2f%%", sign, fabs(percent));
}

#define BEST_ROW_HEADINGS \
    "<th>Criterion<th>Objective<th>Solver<th>Order limit<th>RMSE<th>Change<th>Mean aspect"

static void print_best_row(FILE *page, const tin_value *rank)
{
    print_cell(page, rank, "criterion");
    print_cell(page, rank, "objective");
    print_cell(page, rank, "solver");
    fputs("<td>", page);
    print_order(page, rank);
    print_length(page, rank, "rmse");
    print_percent(page, rank, "rmse_change_percent");
    print_cell(page, rank, "aspect_mean");
}

/* Returns the next study's first rank. */
static const tin_value *print_ranking(FILE *page, const tin_value *first)
{
    fputs("<h2>", page);
    tin_html_text(page, text_of(first, "name"));
    fputs(": ", page);
    tin_html_text(page, text_of(first, "title"));
    fputs("</h2>\n", page);
    if (!same_study(first, first->next))
        return first->next;
    fputs("<section><h3>Ranking</h3><table><thead><tr><th>Rank" BEST_ROW_HEADINGS
          "<th>Lowest cost</thead><tbody>\n",
          page);
    const tin_value *rank = first;
    for (; same_study(rank, first); rank = rank->next) {
        fputs("<tr>", page);
        print_cell(page, rank, "rank");
        print_best_row(page, rank);
        print_percent(page, rank, "best_value_change_percent");
        fputc('\n', page);
    }
    fprintf(
        page,
        "</tbody></table><p class=note>Each criterion's row with the least RMSE%s, and the "
        "lowest cost of any of its rows. Percentages are changes from Delaunay's.</p></section>\n",
        is_ranked_at_checkpoints(first) ? " at the checkpoints" : "");
    return rank;
}

static size_t count_from(const tin_value *item)
{
    size_t count = 0;
    for (; item; item = item->next)
        count++;
    return count;
}

static void print_omission(FILE *page, const tin_value *result)
{
    fprintf(page,
            "<section class=findings><h3>Not shown</h3><p>This page is full. The last %s rows are "
            "in results.csv and results.json; compare fewer terrains or methods at a time to see "
            "their charts.</p></section>\n",
            tin_grouped(count_from(result)).text);
}

/* The ranking has an entry for each trial, and goes through the studies as the results do. */
static tin_status print_studies(tin_context *context, const tin_report *report, row_array *rows,
                                FILE *page)
{
    const tin_value *result = first_of(report, "results");
    const tin_value *rank = first_of(report, "ranking");
    const bool are_many = count_from(rank) > MAX_SHARP_CHARTS;
    for (bool is_first = true; rank && has_room(page);) {
        const tin_value *study = rank;
        rank = print_ranking(page, study);
        for (; same_study(result, study) && has_room(page); is_first = false) {
            tin_trial trial = {.at_checkpoints = is_ranked_at_checkpoints(study),
                               .is_one_of_many = are_many};
            TIN_TRY(gather_trial(context, &result, rows, &trial));
            TIN_TRY(print_trial(context, &trial, is_first, page));
        }
    }
    if (result)
        print_omission(page, result);
    return TIN_OK;
}

static void print_findings(FILE *page, const tin_value *finding)
{
    if (!finding)
        return;
    fputs("<section class=findings><h3>What won</h3><ul>\n", page);
    for (; finding && has_room(page); finding = finding->next)
        tin_html_element(page, "li", finding->text);
    fputs("</ul></section>\n", page);
}

static void print_overview(FILE *page, const tin_value *rank)
{
    fputs("<section><h3>The most accurate TIN of each study</h3><table><thead><tr><th>Terrain"
          "<th>Study<th>Delaunay's RMSE" BEST_ROW_HEADINGS "</thead><tbody>\n",
          page);
    for (; rank && has_room(page); rank = rank->next) {
        if (tin_row_number(rank, "rank") != 1)
            continue;
        fputs("<tr>", page);
        print_cell(page, rank, "name");
        print_cell(page, rank, "title");
        print_length(page, rank, "delaunay_rmse");
        print_best_row(page, rank);
        fputc('\n', page);
    }
    fputs("</tbody></table></section>\n", page);
}

tin_status tin_html_compare_page(tin_context *context, const tin_report *report, FILE *page)
{
    tin_html_begin(page, report, "Triangulation criteria compared", NULL);
    print_findings(page, first_of(report, "findings"));
    print_overview(page, first_of(report, "ranking"));

    row_array rows = {0};
    const tin_status status = print_studies(context, report, &rows, page);
    tin_free(rows.items);
    TIN_TRY(status);

    fputs("<h2>Settings</h2>\n", page);
    tin_html_groups(page, report);
    tin_html_end(page);
    return TIN_OK;
}
