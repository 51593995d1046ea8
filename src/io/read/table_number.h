/* Numbers as spreadsheets write them: either decimal mark, and digits in groups. */
#ifndef TIN_IO_READ_TABLE_NUMBER_H
#define TIN_IO_READ_TABLE_NUMBER_H

#include <stdbool.h>

#include "io/units.h"

/* Without its quotes and the blanks around it. */
typedef struct {
    const char *start, *end;
} tin_cell;

typedef enum { TIN_CELL_MISSING, TIN_CELL_NUMBER, TIN_CELL_TEXT } tin_cell_kind;

/* Missing is empty, or a word such as NULL. A number has either decimal mark, and may have a unit.
 */
tin_cell_kind tin_cell_classify(tin_cell cell);

/* Cuts the unit off a cell such as 12.5 m or 41.2'. NULL if it has none. */
const tin_unit *tin_cell_take_unit(tin_cell *cell);

/* How a file writes its numbers, which decides what "1,234" and "1.234" are. All zeros is unknown.
 */
typedef struct {
    char mark;       /* '.' or ',' */
    bool is_proven;  /* by a number that can be read in one way only */
    bool has_groups; /* the other mark has been seen to part thousands */
    tin_cell doubt;  /* the first number that can be read in two ways; in the sample only */
} tin_number_style;

void tin_number_style_learn(tin_number_style *style, tin_cell cell);

typedef enum { TIN_NUMBER_READ, TIN_NUMBER_AMBIGUOUS, TIN_NUMBER_NONE } tin_number_result;

tin_number_result tin_cell_number(tin_number_style *style, tin_cell cell, double *value);

#endif
