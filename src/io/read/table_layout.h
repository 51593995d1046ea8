/* Works out from a table's first rows where its coordinates are and how they are written. */
#ifndef TIN_IO_READ_TABLE_LAYOUT_H
#define TIN_IO_READ_TABLE_LAYOUT_H

#include "io/read/column_names.h"
#include "io/read/reader.h"
#include "io/read/table_sample.h"

typedef struct {
    char delimiter;
    tin_number_style style;
    int column[TIN_AXES]; /* z is -1 in a table of places alone */
    int point_name;       /* the column of the points' names, or -1 */
    int width;            /* the columns that a row should have */
    bool ends_in_number;  /* so a row that blanks part cannot lack a cell unnoticed */
    tin_text_place data;
    tin_column_name name[TIN_AXES];
    const tin_unit *cell_unit[TIN_AXES]; /* that follows the first point's numbers, or NULL */
    bool is_spatial_table; /* it has a column of geometries instead, and is for OGR to read */
} tin_table_layout;

/* Also describes the columns in the reader's info. `cells` is room for a row. */
tin_status tin_table_find_layout(tin_opening *opening, const tin_text_stream *stream,
                                 tin_cell *cells, tin_table_layout *layout);

#endif
