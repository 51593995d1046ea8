/* The forms a report is written in. A format is one file and one row of the table in formats.c. */
#ifndef TIN_REPORT_FORMATS_H
#define TIN_REPORT_FORMATS_H

#include <stdio.h>

#include "mesh/surface.h"
#include "report/report.h"
#include "terrain/grid.h"

/* What a report is about. The formats that draw use the parts that are not NULL. */
typedef struct {
    const tin_report *report;
    const tin_surface *surface;
    const tin_grid *grid;
    const tin_point_array *points; /* without a grid: where error is measured, in plan */
} tin_report_subject;

/* Runs in the C locale. Whoever opened the stream checks it for errors. */
typedef tin_status (*tin_report_printer)(tin_context *context, const tin_report_subject *subject,
                                         FILE *stream);

typedef struct {
    const char *extension; /* without the dot */
    const char *help;
    tin_report_printer print;
} tin_report_format;

/* NULL past the last. */
const tin_report_format *tin_report_format_at(size_t index);

/* By the extension, in any case; a usage error if no format has it. */
tin_status tin_report_format_for(tin_context *context, const char *path,
                                 const tin_report_format **format);

/* Prints to memory. The caller releases *text with tin_text_free; on failure it is NULL. */
tin_status tin_report_print(tin_context *context, tin_report_printer print,
                            const tin_report_subject *subject, char **text);

tin_status tin_print_summary(tin_context *context, const tin_report_subject *subject, FILE *stream);
tin_status tin_print_text(tin_context *context, const tin_report_subject *subject, FILE *stream);
tin_status tin_print_json(tin_context *context, const tin_report_subject *subject, FILE *stream);
tin_status tin_print_csv(tin_context *context, const tin_report_subject *subject, FILE *stream);
tin_status tin_print_html(tin_context *context, const tin_report_subject *subject, FILE *stream);

#endif
