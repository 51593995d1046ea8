/* A TIN's errors at a raster's cells or at points, gathered for the map and the histogram. */
#ifndef TIN_REPORT_HTML_ERROR_FIELD_H
#define TIN_REPORT_HTML_ERROR_FIELD_H

#include "report/html/map.h"

/* Odd, so that one bin is centred on no error. */
enum { TIN_ERROR_BINS = 61 };

/* All zeros holds no error. */
typedef struct {
    uint64_t count;
    double square_sum;
    tin_point worst; /* in plan, with the error as z */

    tin_blocks blocks;
    int block_cells;     /* along a block's side; 0 for points */
    double *block_worst; /* each block's error of largest size, or NaN */

    double limit; /* a round number that nearly all errors stay within; 0 if all are nil */
    uint64_t bins[TIN_ERROR_BINS]; /* from -limit to limit */
    uint64_t beyond_limit;
} tin_error_field;

/* The subject needs a surface. `field` must be all zeros, and needs freeing even after a failure.
 */
tin_status tin_error_field_gather(tin_context *context, const tin_report_subject *subject,
                                  tin_error_field *field);
void tin_error_field_free(tin_error_field *field);

/* The figures, for a field whose limit is above 0. */
tin_status tin_html_error_map(tin_context *context, const tin_report_subject *subject,
                              const tin_error_field *field, const char *unit, FILE *page);
tin_status tin_html_histogram(tin_context *context, const tin_error_field *field, const char *unit,
                              FILE *page);

#endif
