/* The page about one TIN. Whatever the subject lacks is left out. */
#include "report/html/error_field.h"
#include "report/html/page.h"
#include "report/wording.h"

static void print_headline(FILE *page, const tin_report *report, const char *unit)
{
    static const struct {
        const char *key, *label;
    } figures[] = {
        {"tin.vertices", "vertices"},   {"tin.triangles", "triangles"},
        {"error.rmse", "RMSE"},         {"error.le95", "95% of errors within"},
        {"error.max", "largest error"},
    };
    fputs("<div class=headline>\n", page);
    for (size_t i = 0; i < TIN_COUNT_OF(figures); i++) {
        const tin_value *value = tin_value_find(&report->root, figures[i].key);
        if (!value || value->kind == TIN_VALUE_NULL)
            continue;
        fprintf(page, "<section>%s<b>", figures[i].label);
        if (value->kind == TIN_VALUE_NUMBER) {
            fprintf(page, "%s ", tin_rounded(value->number).text);
            tin_html_text(page, unit);
        } else {
            tin_html_value(page, value);
        }
        fputs("</b></section>\n", page);
    }
    fputs("</div>\n", page);
}

static void print_summary(FILE *page, const tin_report *report)
{
    if (!report->summary.first)
        return;
    fputs("<section><dl>\n", page);
    for (const tin_value *line = report->summary.first; line; line = line->next) {
        tin_html_element(page, "dt", line->key);
        tin_html_element(page, "dd", line->text);
        fputc('\n', page);
    }
    fputs("</dl></section>\n", page);
}

static void print_note(FILE *page, const char *note)
{
    fprintf(page, "<section class=note>%s</section>\n", note);
}

static tin_status print_figures(tin_context *context, const tin_report_subject *subject,
                                const char *unit, tin_error_field *errors, FILE *page)
{
    TIN_TRY(tin_error_field_gather(context, subject, errors));
    fputs("<div class=pair>\n", page);
    TIN_TRY(tin_html_mesh_map(context, subject, page));
    if (errors->limit > 0)
        TIN_TRY(tin_html_error_map(context, subject, errors, unit, page));
    TIN_TRY(tin_html_close_up(context, subject, page));
    if (errors->limit > 0)
        TIN_TRY(tin_html_histogram(context, errors, unit, page));
    fputs("</div>\n", page);

    if (errors->count == 0)
        print_note(page, "There is no error map: it needs heights besides the TIN's own, from a"
                         " raster held whole in memory or from points that are not vertices.");
    else if (errors->limit == 0)
        print_note(page, "There is no error map: the TIN matches the terrain at every height.");
    return TIN_OK;
}

tin_status tin_html_surface_page(tin_context *context, const tin_report_subject *subject,
                                 FILE *page)
{
    const tin_report *report = subject->report;
    const char *unit = tin_html_error_unit(report);
    unit = unit ? unit : "height units";
    const bool has_tin = tin_value_find(&report->root, "tin.triangles") != NULL;
    tin_html_begin(page, report, has_tin ? "TIN report" : "Terrain report",
                   tin_html_file_name(tin_report_text(report, "input.path")));
    print_headline(page, report, unit);

    if (subject->surface && subject->surface->mesh.triangle_count > 0) {
        tin_error_field errors = {0};
        const tin_status status = print_figures(context, subject, unit, &errors, page);
        tin_error_field_free(&errors);
        TIN_TRY(status);
    } else if (has_tin) {
        print_note(page, "There are no maps: they need a valid TIN, held whole in memory.");
    }

    fputs("<h2>Settings and measurements</h2>\n", page);
    print_summary(page, report);
    tin_html_groups(page, report);
    tin_html_end(page);
    return TIN_OK;
}
