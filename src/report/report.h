/* The report that every command fills: a tree of named values, and a summary for people.
 *
 *     const tin_section top = tin_report_create(context, "build", &report);
 *     const tin_section error = tin_section_group(top, "error");
 *     tin_section_number(error, "rmse", rmse);
 *     tin_section_summary(top, "Error", "RMSE %.3g %s", rmse, unit);
 *     return tin_report_finish(top);
 *
 * A failed allocation is remembered, and makes the calls after it do nothing, so that one check at
 * the end is enough. */
#ifndef TIN_REPORT_REPORT_H
#define TIN_REPORT_REPORT_H

#include "base/memory.h"
#include "tinsmith/report.h"

/* Raised when a key is removed or changes its meaning. */
enum { TIN_REPORT_VERSION = 1 };

typedef enum {
    TIN_VALUE_NULL,
    TIN_VALUE_FLAG,
    TIN_VALUE_COUNT,
    TIN_VALUE_NUMBER,
    TIN_VALUE_TEXT,
    TIN_VALUE_GROUP,
    TIN_VALUE_LIST
} tin_value_kind;

typedef struct tin_value {
    const char *key; /* a static string; NULL in a list */
    tin_value_kind kind;
    double number;                  /* of a flag, a count or a number; finite */
    uint64_t count;                 /* of a count, exactly */
    char *text;                     /* valid UTF-8 */
    struct tin_value *first, *last; /* a group's or list's members */
    struct tin_value *next;         /* in its parent */
    struct tin_value *made_before;  /* in the whole report, for freeing */
} tin_value;

struct tin_report {
    tin_value root;
    tin_value summary; /* a group of texts, whose keys are the lines' labels and may repeat */
    /* The key of a list of groups, which then makes the CSV's rows. NULL for one row of all. */
    const char *table_key;
    tin_value *newest;
    tin_status status;
};

/* A place to add values: a group, or a list, where keys are NULL. */
typedef struct {
    tin_context *context;
    tin_report *report;
    tin_value *value;
} tin_section;

/* Starts a report with its "version" and "command". *report needs freeing even after a failure. */
tin_section tin_report_create(tin_context *context, const char *command, tin_report **report);

/* The top of an existing report, to add to it. */
tin_section tin_report_top(tin_context *context, tin_report *report);

/* Sets "warnings" to the context's, and says whether everything was stored. May be repeated. */
tin_status tin_report_finish(tin_section top);

/* These two return the existing member if the key has one. */
tin_section tin_section_group(tin_section section, const char *key);
tin_section tin_section_list(tin_section section, const char *key);

/* These replace the value a key has. A number that is not finite, or a NULL text, is null. */
void tin_section_null(tin_section section, const char *key);
void tin_section_flag(tin_section section, const char *key, bool flag);
void tin_section_count(tin_section section, const char *key, uint64_t count);
void tin_section_number(tin_section section, const char *key, double number);
void tin_section_text(tin_section section, const char *key, const char *text);

/* Appends a line to the summary. `label` is static, and may be empty to continue the last one. */
void tin_section_summary(tin_section section, const char *label, const char *format, ...)
    TIN_PRINTF(3, 4);

/* By a path such as "error.rmse" or "results.0.value"; NULL if there is none. */
const tin_value *tin_value_find(const tin_value *parent, const char *path);

#endif
