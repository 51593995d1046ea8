/* The parts that every HTML report has. Text from outside reaches a page only through
 * tin_html_text. */
#ifndef TIN_REPORT_HTML_PAGE_H
#define TIN_REPORT_HTML_PAGE_H

#include "report/formats.h"

void tin_html_text(FILE *page, const char *text);

/* <tag>text</tag> */
void tin_html_element(FILE *page, const char *tag, const char *text);

/* A value that is no group, for people; a dash for NULL and null. */
void tin_html_value(FILE *page, const tin_value *value);

/* Everything up to the heading, and the warnings. `name` may be NULL. */
void tin_html_begin(FILE *page, const tin_report *report, const char *title, const char *name);

/* That of the DEM which a TIN is scored against, else the input's; NULL if there is neither. */
const char *tin_html_error_unit(const tin_report *report);

/* A table for each group of the report. */
void tin_html_groups(FILE *page, const tin_report *report);

void tin_html_end(FILE *page);

/* A path's last part; NULL for NULL. */
const char *tin_html_file_name(const char *path);

/* The two pages. */
tin_status tin_html_surface_page(tin_context *context, const tin_report_subject *subject,
                                 FILE *page);
tin_status tin_html_compare_page(tin_context *context, const tin_report *report, FILE *page);

#endif
