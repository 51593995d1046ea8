/* A report: the named values that a call measured. docs/reports.md lists the keys. */
#ifndef TINSMITH_REPORT_H
#define TINSMITH_REPORT_H

#include "tinsmith/context.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct tin_report tin_report;

/* Keys are paths, such as "error.rmse" or "warnings.0". Returns NaN where the report has no number;
 * true and false are 1 and 0. */
TIN_API double tin_report_number(const tin_report *report, const char *key);

/* Returns NULL where the report has no text. The report owns the string. */
TIN_API const char *tin_report_text(const tin_report *report, const char *key);

/* `format` is "summary", for a few readable lines, or a report file's extension: "json", "csv" or
 * "txt". Release *text with tin_text_free; on failure it is NULL. */
TIN_API tin_status tin_report_render(tin_context *context, const tin_report *report,
                                     const char *format, char **text);

/* NULL is allowed in both. */
TIN_API void tin_text_free(char *text);
TIN_API void tin_report_free(tin_report *report);

#ifdef __cplusplus
}
#endif

#endif
