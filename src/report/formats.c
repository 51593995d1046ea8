#define _GNU_SOURCE // NOLINT: for fopencookie

#include "report/formats.h"

#include <strings.h>

#include "base/c_locale.h"

static const tin_report_format formats[] = {
    {"json", "every value, for programs", tin_print_json},
    {"csv", "a header and one row, for spreadsheets", tin_print_csv},
    {"txt", "the summary, then every value", tin_print_text},
    {"html", "a page with the mesh, an error map and a histogram", tin_print_html},
};

const tin_report_format *tin_report_format_at(size_t index)
{
    return index < TIN_COUNT_OF(formats) ? &formats[index] : NULL;
}

static const tin_report_format *find_format(const char *extension)
{
    for (size_t i = 0; i < TIN_COUNT_OF(formats); i++)
        if (strcasecmp(extension, formats[i].extension) == 0)
            return &formats[i];
    return NULL;
}

tin_status tin_report_format_for(tin_context *context, const char *path,
                                 const tin_report_format **format)
{
    const char *dot = strrchr(path, '.');
    *format = dot ? find_format(dot + 1) : NULL;
    if (*format)
        return TIN_OK;
    char known[128] = "";
    for (size_t i = 0; i < TIN_COUNT_OF(formats); i++) {
        const size_t length = strlen(known);
        (void)snprintf(known + length, sizeof known - length, " .%s", formats[i].extension);
    }
    return tin_fail(context, TIN_ERROR_USAGE, "%s: unknown report format; end its name in one of%s",
                    path, known);
}

/* Not open_memstream, which drops text without a sign when memory runs out. */
typedef struct {
    tin_context *context;
    TIN_ARRAY(char) text;
    tin_status status;
} text_stream;

static ssize_t append(void *data, const char *bytes, size_t size)
{
    text_stream *to = data;
    if (to->status == TIN_OK)
        to->status = TIN_ARRAY_RESERVE(to->context, &to->text, to->text.count + size);
    if (to->status != TIN_OK || size == 0)
        return 0;
    memcpy(to->text.items + to->text.count, bytes, size);
    to->text.count += size;
    return (ssize_t)size;
}

/* Serves ftell alone, by which a page keeps to its size. */
static int tell(void *data, off64_t *offset, int origin)
{
    const text_stream *to = data;
    if (origin != SEEK_CUR || *offset != 0)
        return -1;
    *offset = (off64_t)to->text.count;
    return 0;
}

tin_status tin_report_print(tin_context *context, tin_report_printer print,
                            const tin_report_subject *subject, char **text)
{
    *text = NULL;
    text_stream printed = {.context = context};
    FILE *stream =
        fopencookie(&printed, "w", (cookie_io_functions_t){.write = append, .seek = tell});
    if (!stream)
        return tin_fail(context, TIN_ERROR_MEMORY, "out of memory for the report");
    const locale_t previous = tin_enter_c_locale();
    tin_status status = print(context, subject, stream);
    tin_leave_c_locale(previous);
    (void)fputc('\0', stream);
    (void)fclose(stream);
    if (status == TIN_OK)
        status = printed.status;
    if (status == TIN_OK)
        *text = printed.text.items;
    else
        tin_free(printed.text.items);
    return status;
}

static tin_status render(tin_context *context, const tin_report *report, const char *name,
                         char **text)
{
    if (!report || !name || !text)
        return tin_fail(context, TIN_ERROR_USAGE, "tin_report_render: an argument is NULL");
    const tin_report_subject subject = {.report = report};
    if (strcmp(name, "summary") == 0)
        return tin_report_print(context, tin_print_summary, &subject, text);
    const tin_report_format *format = find_format(name);
    if (!format)
        return tin_fail(context, TIN_ERROR_USAGE,
                        "'%s' is no report format; use \"summary\" or a report's extension", name);
    return tin_report_print(context, format->print, &subject, text);
}

tin_status tin_report_render(tin_context *context, const tin_report *report, const char *format,
                             char **text)
{
    if (text)
        *text = NULL;
    tin_context_begin(context);
    return tin_context_end(context, render(context, report, format, text));
}

void tin_text_free(char *text)
{
    tin_free(text);
}
