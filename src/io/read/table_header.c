#include "io/read/table_header.h"

#include "io/read/column_names.h"

/* As in "% x y z" and "Columns: x y z". */
static bool introduces_names(tin_cell word)
{
    return word.start < word.end &&
           (word.end[-1] == ':' || (word.end - word.start == 1 && strchr("%!*;", *word.start)));
}

tin_row tin_header_row(const tin_table_sample *sample, const tin_table_header *header)
{
    tin_table_sample own = tin_sample_from(sample, header->place);
    own.delimiter = header->delimiter;
    if (!header->place.at || !tin_sample_next(&own))
        return own.row;
    tin_row row = own.row;
    int kept = 0;
    for (int i = header->delimiter == ' ' && introduces_names(*row.cells); i < row.count; i++) {
        const tin_cell cell = row.cells[i];
        if (kept > 0 && header->joins_words && cell.start == row.cells[kept - 1].end + 1 &&
            cell.start[-1] == ' ')
            row.cells[kept - 1].end = cell.end;
        else if (kept == 0 || !header->drops_gaps || cell.start < cell.end)
            row.cells[kept++] = cell;
    }
    row.width -= row.count - kept;
    row.count = kept;
    return row;
}

/* Whether the names of x and y are printed above the point's cells of those columns. */
static bool lines_up(const tin_table_sample *point, const tin_table_header *header)
{
    const tin_row names = tin_header_row(point, header);
    const tin_named_columns named = tin_columns_by_name(&names);
    const tin_cell above[2] = {tin_row_cell(&names, named.column[TIN_AXIS_X]),
                               tin_row_cell(&names, named.column[TIN_AXIS_Y])};
    tin_table_sample below = tin_sample_from(point, point->place);
    (void)tin_sample_next(&below);
    for (int axis = TIN_AXIS_X; axis <= TIN_AXIS_Y; axis++) {
        if (named.column[axis] < 0 || named.column[axis] >= below.row.count)
            return false;
        const tin_cell cell = below.row.cells[named.column[axis]];
        if (above[axis].end - header->place.at <= cell.start - below.place.at ||
            above[axis].start - header->place.at >= cell.end - below.place.at)
            return false;
    }
    return true;
}

/* Whether a coordinate's name stands past the end of the point's row. */
static bool overhangs(const tin_table_sample *point, const tin_table_header *header)
{
    const tin_row names = tin_header_row(point, header);
    const tin_named_columns named = tin_columns_by_name(&names);
    for (int axis = 0; axis < TIN_AXES; axis++)
        if (named.column[axis] >= point->row.width)
            return true;
    return false;
}

void tin_header_fit(const tin_table_sample *point, tin_table_header *header)
{
    tin_table_header other = *header;
    if (header->delimiter == ' ' && point->delimiter == ' ') {
        other.joins_words = true;
        if (lines_up(point, &other) && !lines_up(point, header))
            *header = other;
    } else if (header->delimiter == '\t') {
        other.drops_gaps = true;
        if (overhangs(point, header) && tin_header_row(point, &other).count == point->row.width)
            *header = other;
    }
}
