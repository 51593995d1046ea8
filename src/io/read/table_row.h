/* Splits delimited text into rows and cells. */
#ifndef TIN_IO_READ_TABLE_ROW_H
#define TIN_IO_READ_TABLE_ROW_H

#include <stddef.h>

#include "io/read/table_number.h"

enum { TIN_MAX_COLUMNS = 16384 };

typedef struct {
    tin_cell *cells; /* the caller's, with room for TIN_MAX_COLUMNS */
    int count;       /* 0 if all are empty */
    int width;       /* with the empty cells at the end */
    bool is_comment; /* the cells follow a # or a // */
    bool is_too_wide;
    size_t lines; /* more than one if a quoted cell holds line breaks */
} tin_row;

/* Returns where the next row starts. A `delimiter` of ' ' is any run of blanks. Lines end in LF,
 * CRLF or CR. */
const char *tin_row_split(const char *at, const char *end, char delimiter, tin_row *row);

/* Empty past the row's end, and for a negative column. */
static inline tin_cell tin_row_cell(const tin_row *row, int column)
{
    static const char NOTHING[] = "";
    return column >= 0 && column < row->count ? row->cells[column] : (tin_cell){NOTHING, NOTHING};
}

int tin_row_count_numbers(const tin_row *row);

/* A cell cut short for a message. */
typedef struct {
    char text[64];
} tin_excerpt;

tin_excerpt tin_cell_excerpt(tin_cell cell);

#endif
