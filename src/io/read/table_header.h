/* A header is often typed by hand, and then is not parted as the rows under it are. */
#ifndef TIN_IO_READ_TABLE_HEADER_H
#define TIN_IO_READ_TABLE_HEADER_H

#include "io/read/table_sample.h"

typedef struct {
    tin_text_place place; /* `at` is NULL if there is none */
    char delimiter;
    bool joins_words; /* one blank parts no names, as in "Point No.   Easting" */
    bool drops_gaps;  /* several tabs part two names */
} tin_table_header;

/* Its names, one for each column. They last until another row of `sample` is read. */
tin_row tin_header_row(const tin_table_sample *sample, const tin_table_header *header);

/* Sets `joins_words` and `drops_gaps` by the first point, which is the row that `point` is at. */
void tin_header_fit(const tin_table_sample *point, tin_table_header *header);

#endif
