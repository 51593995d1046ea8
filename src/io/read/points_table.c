/* Points from the rows of a text table. A row that may be misread ends the reading. */
#include "geom/box.h"
#include "io/read/points.h"
#include "io/read/table_layout.h"
#include "io/text.h"

enum { MAX_FOOTER_ROWS = 10, LEAST_SUMMED_ROWS = 5 };

/* The rows may show fewer digits than were added up. */
static const double SUM_TOLERANCE = 1e-4;

/* Rows of one kind that were passed over. */
typedef struct {
    size_t count, first_line;
} skipped_rows;

typedef struct {
    tin_opening *opening;
    tin_text_stream *stream;
    tin_table_layout layout;
    tin_row row;
    size_t line;
    skipped_rows commented, unplaced, footer;
    tin_excerpt footer_text;
} table_reading;

#define FAIL_AT(table, line, format, ...)                                         \
    tin_fail((table)->opening->context, TIN_ERROR_INPUT, "%s: line %zu: " format, \
             (table)->opening->path, line, __VA_ARGS__)

static void skip_row(const table_reading *table, skipped_rows *rows)
{
    if (rows->count++ == 0)
        rows->first_line = table->line;
}

static tin_cell_kind kind_at(const table_reading *table, int column)
{
    return tin_cell_classify(tin_row_cell(&table->row, column));
}

/* A delimiter inside a name or a number moves the cells after it. One in a closing note is fine. */
static bool may_be_shifted(const table_reading *table)
{
    const tin_table_layout *layout = &table->layout;
    int last = 0;
    for (int axis = 0; axis < TIN_AXES; axis++)
        last = layout->column[axis] > last ? layout->column[axis] : last;
    if (kind_at(table, layout->width - 1) == TIN_CELL_TEXT)
        return false;
    if (layout->width - 1 == last)
        return kind_at(table, layout->width) == TIN_CELL_NUMBER;
    for (int column = 0; column < last; column++)
        if (kind_at(table, column) == TIN_CELL_TEXT)
            return true;
    const tin_cell x = tin_row_cell(&table->row, layout->column[TIN_AXIS_X]);
    return layout->delimiter == ',' && !memchr(x.start, '.', (size_t)(x.end - x.start));
}

static tin_status check_width(const table_reading *table, bool has_height)
{
    const int count = table->row.count;
    const int width = table->layout.width;
    if (count > width && may_be_shifted(table))
        return FAIL_AT(table, table->line,
                       "it has %d cells where %d are expected, so its columns are ambiguous; quote "
                       "any name or number that holds a delimiter, or name every column",
                       count, width);
    if (count < width && table->layout.ends_in_number && has_height)
        return FAIL_AT(table, table->line,
                       "it has %d cells where %d are expected, so its columns are ambiguous; fill "
                       "the gap, or give --columns the numbers of east, north and height",
                       count, width);
    return TIN_OK;
}

static tin_status refuse_footer(const table_reading *table)
{
    return FAIL_AT(table, table->footer.first_line,
                   "'%s' is not a number; mend the line, or start it with #",
                   table->footer_text.text);
}

/* A row with no number for x or y: a header again, a point not yet placed, or closing words. */
static tin_status pass_row_of_words(table_reading *table)
{
    const int *column = table->layout.column;
    const tin_named_columns named = tin_columns_by_name(&table->row);
    if (named.column[TIN_AXIS_X] >= 0) {
        if (named.column[0] == column[0] && named.column[1] == column[1] &&
            (named.column[2] == column[2] || named.column[2] < 0 || named.has_rival_heights ||
             column[2] < 0))
            return TIN_OK;
        return FAIL_AT(table, table->line, "%s",
                       "a second header puts the columns in another order; split the file there");
    }
    const bool has_empty_place = table->row.width > column[0] && table->row.width > column[1] &&
                                 kind_at(table, column[0]) == TIN_CELL_MISSING &&
                                 kind_at(table, column[1]) == TIN_CELL_MISSING;
    if (has_empty_place) {
        skip_row(table, &table->unplaced);
        return TIN_OK;
    }
    if (table->footer.count == 0)
        table->footer_text =
            tin_cell_excerpt(table->row.cells[column[0] < table->row.count ? column[0] : 0]);
    skip_row(table, &table->footer);
    return table->footer.count > MAX_FOOTER_ROWS ? refuse_footer(table) : TIN_OK;
}

static tin_status refuse_cell(const table_reading *table, int axis, tin_number_result result)
{
    const int column = table->layout.column[axis];
    const tin_excerpt text = tin_cell_excerpt(tin_row_cell(&table->row, column));
    if (result == TIN_NUMBER_AMBIGUOUS)
        return FAIL_AT(table, table->line,
                       "'%s' may have a decimal mark or a thousands separator; write all numbers "
                       "with one decimal mark and no separator",
                       text.text);
    if (*text.text == '\0')
        return FAIL_AT(table, table->line, "it has no %c in column %d; mend or remove the line",
                       "xyz"[axis], column + 1);
    return FAIL_AT(table, table->line,
                   "'%s' in column %d is not a number; mend the line, or check --columns",
                   text.text, column + 1);
}

/* Such as "Total 25 points" at the end. */
static bool is_remark(const table_reading *table)
{
    return table->layout.delimiter == ' ' && kind_at(table, 0) == TIN_CELL_TEXT &&
           tin_row_count_numbers(&table->row) < 2;
}

/* A cell holds each of its quotes twice. */
static tin_status name_point(const table_reading *table)
{
    const tin_cell cell = tin_row_cell(&table->row, table->layout.point_name);
    char name[2 * TIN_MAX_POINT_NAME];
    char *end = name;
    for (const char *at = cell.start; at < cell.end && end + 1 < name + sizeof name; at++) {
        *end++ = *at;
        at += *at == '"' && at + 1 < cell.end && at[1] == '"';
    }
    *end = '\0';
    return tin_points_name_last(table->opening, name);
}

/* Without its unit, if that is the column's. */
static tin_cell cell_of_axis(const table_reading *table, int axis)
{
    const tin_cell cell = tin_row_cell(&table->row, table->layout.column[axis]);
    const tin_unit *unit = table->layout.cell_unit[axis];
    tin_cell bare = cell;
    return unit && tin_cell_take_unit(&bare) == unit ? bare : cell;
}

static tin_status read_row(table_reading *table)
{
    tin_table_layout *layout = &table->layout;
    double value[TIN_AXES];
    tin_number_result result[TIN_AXES];
    for (int axis = 0; axis < TIN_AXES; axis++)
        result[axis] = tin_cell_number(&layout->style, cell_of_axis(table, axis), &value[axis]);
    const bool lacks_x = result[TIN_AXIS_X] == TIN_NUMBER_NONE;
    const bool lacks_y = result[TIN_AXIS_Y] == TIN_NUMBER_NONE;
    if ((lacks_x && lacks_y) || ((lacks_x || lacks_y) && is_remark(table)))
        return pass_row_of_words(table);
    if (table->footer.count > 0)
        return refuse_footer(table);
    const bool has_height = result[TIN_AXIS_Z] != TIN_NUMBER_NONE ||
                            kind_at(table, layout->column[TIN_AXIS_Z]) != TIN_CELL_MISSING;
    for (int axis = 0; axis < TIN_AXES; axis++)
        if (result[axis] != TIN_NUMBER_READ && (axis != TIN_AXIS_Z || has_height))
            return refuse_cell(table, axis, result[axis]);
    if (table->row.count != layout->width)
        TIN_TRY(check_width(table, has_height || layout->column[TIN_AXIS_Z] < 0));
    TIN_TRY(tin_points_add(table->opening,
                           (tin_point){value[0], value[1], has_height ? value[2] : NAN}));
    return table->opening->options->heights_optional ? name_point(table) : TIN_OK;
}

static tin_status refuse_size(const tin_opening *opening, size_t line, int limit, const char *what)
{
    return tin_fail(opening->context, TIN_ERROR_LIMIT,
                    "%s: line %zu passes the limit of %d %s; give one point a line", opening->path,
                    line, limit, what);
}

static tin_status read_rows(table_reading *table)
{
    tin_text_stream *stream = table->stream;
    for (;; table->line += table->row.lines) {
        TIN_TRY(tin_text_fill(stream));
        const char *start = stream->at;
        if (start == stream->end)
            return TIN_OK;
        stream->at = tin_row_split(start, stream->end, table->layout.delimiter, &table->row);
        if (stream->at - start > TIN_MAX_LINE)
            return refuse_size(table->opening, table->line, TIN_MAX_LINE, "bytes");
        if (table->row.is_too_wide)
            return refuse_size(table->opening, table->line, TIN_MAX_COLUMNS, "columns");
        if (!table->row.is_comment && table->row.count > 0)
            TIN_TRY(read_row(table));
        else if (kind_at(table, table->layout.column[TIN_AXIS_Y]) == TIN_CELL_NUMBER &&
                 tin_row_count_numbers(&table->row) >= 2)
            skip_row(table, &table->commented);
    }
}

static bool is_sum(double value, double sum)
{
    return fabs(value - sum) < SUM_TOLERANCE * fabs(sum);
}

/* A spreadsheet's row of totals would be a point far from the rest, whatever its label says. */
static void drop_totals(const table_reading *table)
{
    tin_point_array *points = &table->opening->reader->points;
    if (points->count <= LEAST_SUMMED_ROWS)
        return;
    const tin_point last = points->items[points->count - 1];
    tin_point sum = {0};
    for (size_t i = 0; i + 1 < points->count; i++) {
        sum.x += points->items[i].x;
        sum.y += points->items[i].y;
        sum.z += isnan(points->items[i].z) ? 0 : points->items[i].z;
    }
    if (!is_sum(last.x, sum.x) || !is_sum(last.y, sum.y) ||
        !(isnan(last.z) || is_sum(last.z, sum.z)))
        return;
    const tin_box rest = tin_box_of(points->items, points->count - 1);
    if (last.x >= rest.west && last.x <= rest.east && last.y >= rest.south && last.y <= rest.north)
        return;
    points->count--;
    tin_warn(table->opening->context, "%s: skipped its last row, which is the total of the others",
             table->opening->path);
}

static void warn_of_skipped(const table_reading *table, skipped_rows rows, const char *what)
{
    if (rows.count > 0)
        tin_warn(table->opening->context, "%s: skipped %zu row%s %s, from line %zu",
                 table->opening->path, rows.count, rows.count == 1 ? "" : "s", what,
                 rows.first_line);
}

static void describe_dialect(const table_reading *table)
{
    static const char DELIMITERS[] = ",;\t| ";
    static const char *const NAMES[] = {"commas", "semicolons", "tabs", "bars", "spaces"};
    const tin_table_layout *layout = &table->layout;
    tin_source_info *info = &table->opening->reader->info;
    TIN_SET_TEXT(info->format, "Text");
    TIN_SET_TEXT(info->dialect, "%s, %s%s, points from line %zu", table->stream->encoding,
                 NAMES[strchr(DELIMITERS, layout->delimiter) - DELIMITERS],
                 layout->style.mark == ',' ? ", decimal commas" : "", layout->data.line);
}

/* The layout is sought among whole lines, so one that never ends must be caught first. */
static tin_status check_first_line(const table_reading *table)
{
    const tin_text_stream *stream = table->stream;
    const size_t size = (size_t)(stream->end - stream->at);
    if (size > TIN_MAX_LINE && !memchr(stream->at, '\n', TIN_MAX_LINE) &&
        !memchr(stream->at, '\r', TIN_MAX_LINE))
        return refuse_size(table->opening, 1, TIN_MAX_LINE, "bytes");
    return TIN_OK;
}

static tin_status read_table(table_reading *table)
{
    tin_table_layout *layout = &table->layout;
    TIN_TRY(tin_text_refill(table->stream));
    TIN_TRY(check_first_line(table));
    TIN_TRY(tin_table_find_layout(table->opening, table->stream, table->row.cells, layout));
    if (layout->is_spatial_table)
        return tin_points_read_spatial_table(table->opening);
    table->stream->at = layout->data.at;
    table->line = layout->data.line;
    TIN_TRY(read_rows(table));
    drop_totals(table);
    warn_of_skipped(table, table->commented, "of numbers marked as comments");
    warn_of_skipped(table, table->unplaced, "without x and y");
    warn_of_skipped(table, table->footer, "of words at the end");
    describe_dialect(table);
    const tin_unit *z_unit = layout->name[TIN_AXIS_Z].unit;
    return tin_points_place_text(table->opening,
                                 (tin_georef_source){.xy_unit = layout->name[TIN_AXIS_X].unit,
                                                     .z_unit = z_unit ? z_unit->name : NULL},
                                 layout->name[TIN_AXIS_X].kind == TIN_NAME_LONGITUDE &&
                                     layout->name[TIN_AXIS_Y].kind == TIN_NAME_LATITUDE);
}

tin_status tin_points_read_table(tin_opening *opening, tin_text_stream *stream)
{
    table_reading table = {.opening = opening, .stream = stream};
    table.row.cells = tin_alloc(opening->context, TIN_MAX_COLUMNS, sizeof(tin_cell));
    const tin_status status = table.row.cells ? read_table(&table) : TIN_ERROR_MEMORY;
    tin_free(table.row.cells);
    return status;
}
