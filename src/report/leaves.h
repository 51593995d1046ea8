/* The tree as the flat formats see it: its leaves, each with a path such as "error.rmse". */
#ifndef TIN_REPORT_LEAVES_H
#define TIN_REPORT_LEAVES_H

#include "report/report.h"
#include "report/wording.h"

enum { TIN_MAX_REPORT_DEPTH = 8, TIN_MAX_REPORT_PATH = 256 };

typedef struct {
    int depth; /* of the current leaf, from 0 */
    const tin_value *values[TIN_MAX_REPORT_DEPTH];
    size_t positions[TIN_MAX_REPORT_DEPTH]; /* among their siblings */
    char path[TIN_MAX_REPORT_PATH];
} tin_leaves;

/* Both return NULL past the last leaf. A list of plain values is one leaf, as is an empty group. */
const tin_value *tin_first_leaf(const tin_value *parent, tin_leaves *leaves);
const tin_value *tin_next_leaf(tin_leaves *leaves);

/* A flag, a count or a number as JSON spells it; empty for the other kinds. */
tin_digits tin_value_digits(const tin_value *value);

#endif
