#include "report/html/page.h"

#include <ctype.h>
#include <math.h>

#include "report/wording.h"

static const char style[] =
    "body{margin:0;background:#f4f5f7;color:#1d2733;font:15px/1.5 system-ui,sans-serif}\n"
    "main{max-width:1240px;margin:auto;padding:28px 20px}\n"
    "h1,h2,h3,li,dd,td{overflow-wrap:anywhere}\n"
    "h1{margin:0 0 20px;font-size:28px;line-height:1.25}\n"
    "h1 small{display:block;color:#566272;font-size:15px;font-weight:400}\n"
    "h2{margin:32px 0 12px;font-size:20px}\n"
    "h3{margin:0 0 8px;font-size:16px}\n"
    "section,figure{margin:0 0 16px;padding:16px;background:#fff;border:1px solid #dfe3e8;"
    "border-radius:8px;break-inside:avoid;overflow-x:auto}\n"
    "section figure{margin:0;padding:0;border:0}\n"
    "img{display:block;max-width:100%;height:auto;margin:auto}\n"
    "figcaption,footer,.note{color:#566272;font-size:13px}\n"
    "ul,p{margin:0}ul{padding-left:20px}li+li{margin-top:6px}\n"
    "dl{display:grid;grid-template-columns:max-content 1fr;gap:2px 24px;margin:0}\n"
    "dt{color:#566272}dd{margin:0}\n"
    "table{width:100%;border-collapse:collapse;font-size:13px;font-variant-numeric:tabular-nums}\n"
    "th,td{padding:3px 8px;border-top:1px solid #e9ecf0;text-align:right}\n"
    "th{color:#566272;font-weight:400}th:first-child,td:first-child{text-align:left}\n"
    "thead th{border:0;font-weight:600;vertical-align:bottom}\n"
    "thead+tbody td{white-space:nowrap}\n"
    "caption{padding:8px;font-weight:600;text-align:left}\n"
    "summary{margin-top:8px;color:#0b62a4;cursor:pointer}\n"
    ".pair{display:grid;grid-template-columns:repeat(auto-fit,minmax(min(480px,100%),1fr));"
    "gap:0 16px}\n"
    "details .pair{align-items:start;gap:0 28px}\n"
    "details th,details td{padding:3px 5px}\n"
    ".groups{columns:290px;column-gap:16px}\n"
    ".headline{display:flex;flex-wrap:wrap;gap:0 16px}\n"
    ".headline section{flex:1 1 120px;color:#566272}\n"
    ".headline b{display:block;color:#1d2733;font-size:26px;white-space:nowrap}\n"
    ".findings{border-left:4px solid #0072b2}\n"
    ".warnings{border-left:4px solid #e69f00;background:#fffaf0}\n";

void tin_html_text(FILE *page, const char *text)
{
    for (; *text; text++) {
        if (strchr("&<>\"'", *text))
            fprintf(page, "&#%d;", *text);
        else
            fputc((unsigned char)*text < ' ' ? ' ' : *text, page);
    }
}

void tin_html_element(FILE *page, const char *tag, const char *text)
{
    fprintf(page, "<%s>", tag);
    tin_html_text(page, text);
    fprintf(page, "</%s>", tag);
}

void tin_html_value(FILE *page, const tin_value *value)
{
    switch (value ? value->kind : TIN_VALUE_NULL) {
    case TIN_VALUE_NULL:
        fputs("–", page);
        break;
    case TIN_VALUE_FLAG:
        fputs(value->number != 0 ? "yes" : "no", page);
        break;
    case TIN_VALUE_COUNT:
        fputs(tin_grouped(value->count).text, page);
        break;
    case TIN_VALUE_NUMBER:
        /* Map coordinates keep their whole part. */
        fprintf(page, fabs(value->number) < 1e5 ? "%.5g" : "%.0f", value->number);
        break;
    case TIN_VALUE_TEXT:
        tin_html_text(page, value->text);
        break;
    case TIN_VALUE_GROUP:
    case TIN_VALUE_LIST:
        for (const tin_value *member = value->first; member; member = member->next) {
            if (member->key)
                fprintf(page, "%s ", member->key);
            tin_html_value(page, member);
            fputs(member->next ? ", " : "", page);
        }
        break;
    }
}

static bool is_acronym(const char *word, size_t length)
{
    static const char *const acronyms[] = {"crs", "le95", "mae", "rmse", "tin"};
    for (size_t i = 0; i < TIN_COUNT_OF(acronyms); i++) {
        if (strlen(acronyms[i]) == length && strncmp(acronyms[i], word, length) == 0)
            return true;
    }
    return false;
}

/* A report's key as words: "aspect_mean" is "Aspect mean". */
static void print_key(FILE *page, const char *key)
{
    for (const char *word = key; *word;) {
        const size_t length = strcspn(word, "_");
        const size_t capitals = is_acronym(word, length) ? length : word == key;
        for (size_t i = 0; i < length; i++)
            fputc(i < capitals ? toupper((unsigned char)word[i]) : word[i], page);
        word += length;
        if (*word) {
            fputc(' ', page);
            word++;
        }
    }
}

const char *tin_html_file_name(const char *path)
{
    const char *slash = path ? strrchr(path, '/') : NULL;
    return slash && slash[1] ? slash + 1 : path;
}

static void print_warnings(FILE *page, const tin_value *warnings)
{
    if (!warnings || !warnings->first)
        return;
    fputs("<section class=warnings><h3>Warnings</h3><ul>", page);
    for (const tin_value *warning = warnings->first; warning; warning = warning->next)
        tin_html_element(page, "li", warning->text);
    fputs("</ul></section>\n", page);
}

void tin_html_begin(FILE *page, const tin_report *report, const char *title, const char *name)
{
    /* The policy makes the browser hold the page to its promise: no script, and nothing fetched. */
    fputs("<!DOCTYPE html>\n<html lang=en>\n<head>\n<meta charset=utf-8>\n"
          "<meta name=viewport content=\"width=device-width,initial-scale=1\">\n"
          "<meta http-equiv=Content-Security-Policy"
          " content=\"default-src 'none';img-src data:;style-src 'unsafe-inline'\">\n",
          page);
    tin_html_element(page, "title", name ? name : title);
    fprintf(page, "\n<style>\n%s</style>\n</head>\n<body>\n<main>\n<h1>", style);
    tin_html_element(page, "small", name ? title : "Tinsmith");
    tin_html_text(page, name ? name : title);
    fputs("</h1>\n", page);
    print_warnings(page, tin_value_find(&report->root, "warnings"));
}

const char *tin_html_error_unit(const tin_report *report)
{
    const char *unit = tin_report_text(report, "against.z_unit");
    return unit ? unit : tin_report_text(report, "input.z_unit");
}

static bool holds_errors(const tin_value *group)
{
    return strcmp(group->key, "error") == 0 || strcmp(group->key, "checkpoints") == 0;
}

static void print_group(FILE *page, const tin_value *group, const char *unit)
{
    const bool is_time = strcmp(group->key, "seconds") == 0;
    fputs("<section><h3>", page);
    print_key(page, group->key);
    fputs("</h3><table>\n", page);
    for (const tin_value *member = group->first; member; member = member->next) {
        if (member->kind == TIN_VALUE_NULL)
            continue;
        fputs("<tr><th>", page);
        print_key(page, member->key);
        fputs("<td>", page);
        if (is_time && member->kind == TIN_VALUE_NUMBER)
            fprintf(page, "%.3f", member->number);
        else
            tin_html_value(page, member);
        if (unit && member->kind == TIN_VALUE_NUMBER) {
            fputc(' ', page);
            tin_html_text(page, unit);
        }
        fputc('\n', page);
    }
    fputs("</table></section>\n", page);
}

static bool is_filled_group(const tin_value *value)
{
    if (value->kind != TIN_VALUE_GROUP)
        return false;
    const tin_value *member = value->first;
    while (member && member->kind == TIN_VALUE_NULL)
        member = member->next;
    return member != NULL;
}

void tin_html_groups(FILE *page, const tin_report *report)
{
    fputs("<div class=groups>\n", page);
    for (const tin_value *value = report->root.first; value; value = value->next) {
        if (is_filled_group(value))
            print_group(page, value, holds_errors(value) ? tin_html_error_unit(report) : NULL);
    }
    fputs("</div>\n", page);
}

void tin_html_end(FILE *page)
{
    fprintf(page, "<footer>Made by Tinsmith %s</footer>\n</main>\n</body>\n</html>\n",
            tin_version());
}
