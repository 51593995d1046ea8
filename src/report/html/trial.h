/* A trial: the rows of a comparison that differ only in solver and order. */
#ifndef TIN_REPORT_HTML_TRIAL_H
#define TIN_REPORT_HTML_TRIAL_H

#include <stdio.h>

#include "report/report.h"

typedef struct {
    const tin_value *values; /* the row's group in the report */
    size_t solver;           /* an index of solver_names in its trial */
    double order;            /* the limit; infinite for none */
} tin_trial_row;

enum { TIN_MAX_SOLVERS = 6 };

typedef struct {
    const tin_trial_row *rows; /* by rising order */
    size_t count;
    const char *solver_names[TIN_MAX_SOLVERS];
    size_t solver_count;

    char title[64]; /* "Worst ABN" */
    bool has_value; /* the criterion is a cost, as it is in every chart */
    char value_unit[32];
    const char *unit;    /* of heights */
    bool at_checkpoints; /* that is where its error counts */
    bool is_one_of_many; /* so its chart gets fewer pixels */
} tin_trial;

/* NaN if the row has no such number. */
double tin_row_number(const tin_value *row, const char *key);

/* The criterion's value, RMSE, aspect and time against order. */
tin_status tin_html_trial_chart(tin_context *context, const tin_trial *trial, FILE *page);

#endif
