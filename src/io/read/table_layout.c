#include "io/read/table_layout.h"

#include "io/read/table_header.h"
#include "io/text.h"

/* Titles may hold numbers, and a header may have units and a rule under it. */
enum { MAX_NUMERIC_TITLES = 20, MAX_SUBHEADERS = 3 };

/* Extensions that state the order of the columns. */
static const char ORDER_EXTENSIONS[] = "nez enz yxz pnez penz nezd enzd pnezd penzd";

typedef struct {
    tin_opening *opening;
    tin_table_layout *layout;
    tin_table_sample top; /* at the first row */
    tin_column_request request;
    bool is_requested;
    tin_table_header header;
    bool has_header_names; /* the columns come from it */
    tin_table_profile profile;
} layout_search;

#define FAIL(search, format, ...)                                                                 \
    tin_fail((search)->opening->context, TIN_ERROR_INPUT, "%s: " format, (search)->opening->path, \
             __VA_ARGS__)
#define WARN(search, format, ...) \
    tin_warn((search)->opening->context, "%s: " format, (search)->opening->path, __VA_ARGS__)

/* Its cells last until another row is read. */
static tin_row row_at(const layout_search *search, tin_text_place place)
{
    tin_table_sample sample = tin_sample_from(&search->top, place);
    if (place.at)
        (void)tin_sample_next(&sample);
    return sample.row;
}

static tin_row header_row(const layout_search *search)
{
    return tin_header_row(&search->top, &search->header);
}

static tin_table_header header_at(const tin_table_sample *sample)
{
    return (tin_table_header){.place = sample->place, .delimiter = sample->delimiter};
}

/* Leaves the sample at the first row from there on that can be a point; false if there is none. */
static bool go_to_point(tin_table_sample *sample)
{
    while (tin_sample_next(sample))
        if (tin_sample_is_data(sample))
            return true;
    return false;
}

static tin_name_list list_cells(const tin_row *row)
{
    tin_name_list names = {0};
    for (int i = 0; i < row->count; i++)
        tin_name_list_add(&names, tin_cell_excerpt(row->cells[i]).text);
    return names;
}

static bool has_requested_names(const layout_search *search, const tin_row *row)
{
    bool is_repeated = false;
    for (int axis = 0; axis < TIN_AXES; axis++) {
        const tin_cell name = search->request.name[axis];
        if (name.start && tin_column_find(row, name, &is_repeated) < 0)
            return false;
    }
    return true;
}

static bool is_header(const layout_search *search, const tin_row *row)
{
    return search->request.has_names ? has_requested_names(search, row)
                                     : tin_columns_by_name(row).column[TIN_AXIS_X] >= 0;
}

/* As "N,E,Z" over rows that blanks part. A title may hold such words too, but hardly one a column.
 */
static void find_header_in_other_delimiter(layout_search *search)
{
    tin_table_sample point = search->top;
    if (!go_to_point(&point) || (search->is_requested && !search->request.has_names))
        return;
    for (tin_table_sample sample = search->top;
         tin_sample_next(&sample) && sample.place.at < point.place.at;) {
        for (const char *delimiter = "\t;|, "; *delimiter; delimiter++) {
            const tin_table_header header = {.place = sample.place, .delimiter = *delimiter};
            const tin_row row = tin_header_row(&sample, &header);
            if (row.count == point.row.count && is_header(search, &row)) {
                search->header = header;
                search->layout->data = sample.next;
            }
        }
    }
}

/* The last row that names the columns before the points begin. */
static void find_header(layout_search *search)
{
    size_t point_line = 0;
    for (tin_table_sample sample = search->top;
         tin_sample_next(&sample) && sample.rows_with_numbers <= MAX_NUMERIC_TITLES;) {
        const tin_row *row = &sample.row;
        if (is_header(search, row)) {
            search->header = header_at(&sample);
            search->layout->data = sample.next;
        } else if (search->header.place.at && tin_sample_is_data(&sample)) {
            break;
        } else if (sample.numbers >= 3 && 2 * sample.numbers > row->count && point_line == 0) {
            point_line = sample.place.line;
        }
    }
    if (search->header.place.at && point_line > 0)
        WARN(search,
             "line %zu stands above the header and is taken as a title; if it is a point, move the "
             "header to the top",
             point_line);
    if (!search->header.place.at)
        find_header_in_other_delimiter(search);
    tin_table_sample point = tin_sample_from(&search->top, search->layout->data);
    if (search->header.place.at && go_to_point(&point))
        tin_header_fit(&point, &search->header);
}

static bool can_be_first_point(const layout_search *search, const tin_table_sample *sample)
{
    int numbers = 0;
    for (int axis = 0; axis < TIN_AXES; axis++)
        numbers += tin_cell_classify(tin_row_cell(&sample->row, search->layout->column[axis])) ==
                   TIN_CELL_NUMBER;
    /* A damaged first point must fail, not pass for a title. */
    return !sample->row.is_comment && numbers >= 2 &&
           (sample->delimiter != ' ' || sample->numbers + 2 >= sample->row.count ||
            numbers == TIN_AXES || search->layout->column[TIN_AXIS_Z] < 0);
}

static bool has_words_over_columns(const layout_search *search, const tin_table_sample *sample)
{
    const tin_row *row = &sample->row;
    for (int axis = TIN_AXIS_X; axis <= TIN_AXIS_Y; axis++)
        if (tin_cell_classify(tin_row_cell(row, search->layout->column[axis])) != TIN_CELL_TEXT)
            return false;
    return !row->is_comment && row->count >= search->profile.numeric_width &&
           (sample->delimiter != ' ' || row->count <= search->profile.widest);
}

/* Without known names. The last row of words before the points is their header. */
static bool find_first_point(layout_search *search)
{
    for (tin_table_sample sample = search->top; tin_sample_next(&sample);) {
        if (can_be_first_point(search, &sample)) {
            search->layout->data = sample.place;
            return true;
        }
        if (has_words_over_columns(search, &sample))
            search->header = header_at(&sample);
    }
    return false;
}

/* The row just before the first with numbers, or else the first. */
static tin_row likely_header(const layout_search *search)
{
    tin_text_place place = search->top.next;
    for (tin_table_sample sample = search->top;
         tin_sample_next(&sample) && !tin_sample_is_data(&sample);)
        place = sample.place;
    return row_at(search, place);
}

static tin_status take_requested_columns(layout_search *search)
{
    const tin_column_request *request = &search->request;
    int *column = search->layout->column;
    memcpy(column, request->column, sizeof request->column);
    if (request->has_names && !search->header.place.at) {
        const tin_row header = likely_header(search);
        return FAIL(search,
                    "no row has the names in --columns %s, and it starts with %s; give the "
                    "columns' names or numbers",
                    search->opening->options->columns, list_cells(&header).text);
    }
    const tin_row header = header_row(search);
    for (int axis = 0; axis < TIN_AXES; axis++) {
        bool is_repeated = false;
        if (request->name[axis].start)
            column[axis] = tin_column_find(&header, request->name[axis], &is_repeated);
        if (is_repeated)
            return FAIL(search, "several columns are named '%s'; give --columns their numbers",
                        tin_cell_excerpt(request->name[axis]).text);
    }
    if (column[0] == column[1] || column[0] == column[2] || column[1] == column[2])
        return tin_fail(search->opening->context, TIN_ERROR_USAGE,
                        "--columns: it names one column twice; give east, north and height");
    search->has_header_names = request->has_names;
    if (!search->header.place.at && !find_first_point(search))
        return FAIL(search, "no row has numbers in columns %d and %d; check --columns",
                    column[TIN_AXIS_X] + 1, column[TIN_AXIS_Y] + 1);
    return TIN_OK;
}

/* The only other column of numbers, unless it numbers the points. */
static void take_remaining_column(layout_search *search, const tin_row *header)
{
    int *column = search->layout->column;
    int count = 0;
    for (int i = 0; i < header->count; i++) {
        if (i == column[TIN_AXIS_X] || i == column[TIN_AXIS_Y] ||
            !tin_profile_is_numeric(&search->profile, i) ||
            tin_column_name_read(header->cells[i]).kind == TIN_NAME_ID ||
            (i == 0 && column[TIN_AXIS_X] > 0 && column[TIN_AXIS_Y] > 0))
            continue;
        column[TIN_AXIS_Z] = count++ == 0 ? i : -1;
    }
    if (count == 1 &&
        tin_column_name_read(header->cells[column[TIN_AXIS_Z]]).kind != TIN_NAME_DEPTH)
        WARN(search,
             "no column is named as a height, so '%s' is taken; confirm it with --columns "
             "%d,%d,%d",
             tin_cell_excerpt(header->cells[column[TIN_AXIS_Z]]).text, column[0] + 1, column[1] + 1,
             column[2] + 1);
}

static tin_status take_named_columns(layout_search *search)
{
    const bool needs_heights = !search->opening->options->heights_optional;
    const tin_row header = header_row(search);
    const tin_named_columns found = tin_columns_by_name(&header);
    if (found.has_rival_positions || (found.has_rival_heights && needs_heights))
        return FAIL(search,
                    "more than one of its columns (%s) could be the %s; name east, north and "
                    "height with --columns",
                    list_cells(&header).text, found.has_rival_positions ? "position" : "height");
    int *column = search->layout->column;
    memcpy(column, found.column, sizeof found.column);
    if (found.has_rival_heights)
        column[TIN_AXIS_Z] = -1;
    if (column[TIN_AXIS_Z] < 0 && needs_heights)
        take_remaining_column(search, &header);
    if (column[TIN_AXIS_Z] < 0 && needs_heights)
        return FAIL(search,
                    "none of its columns (%s) is named as a height; name east, north and height "
                    "with --columns",
                    list_cells(&header).text);
    if (column[TIN_AXIS_Y] < column[TIN_AXIS_X] &&
        tin_column_name_read(header.cells[column[TIN_AXIS_X]]).kind == TIN_NAME_X &&
        tin_column_name_read(header.cells[column[TIN_AXIS_Y]]).kind == TIN_NAME_Y &&
        (column[TIN_AXIS_Z] > column[TIN_AXIS_X] || column[TIN_AXIS_Z] < 0))
        WARN(search, "%s",
             "Y comes before X, as in surveys where X is north, but X is taken as east; give "
             "--columns the names of east, north and height to settle it");
    search->has_header_names = true;
    return TIN_OK;
}

/* Only three columns of numbers, first in the row, are x, y and z by custom. */
static tin_status take_customary_columns(layout_search *search)
{
    const tin_table_profile *profile = &search->profile;
    int *column = search->layout->column;
    for (int axis = 0; axis < TIN_AXES; axis++)
        column[axis] = axis < profile->numeric_count ? profile->first_numeric[axis] : -1;
    if (profile->numeric_count < 2 || !find_first_point(search))
        return FAIL(search, "%s", "no two of its columns hold numbers; name them with --columns");
    if (search->header.place.at) {
        const tin_row header = header_row(search);
        return FAIL(search,
                    "its columns (%s) do not say which are east, north and height; name them in "
                    "that order with --columns",
                    list_cells(&header).text);
    }
    const tin_row first = row_at(search, search->layout->data);
    bool has_leading_name = false;
    for (int i = 0; i < column[TIN_AXIS_X]; i++)
        has_leading_name = has_leading_name || profile->balance[i] < 0;
    if (profile->numeric_count > TIN_AXES || has_leading_name)
        return FAIL(search,
                    "it has no header, so its columns (%s) are ambiguous; give --columns pnezd "
                    "(point, north, east, height, description), penzd, xyz, or numbers such as "
                    "3,2,4",
                    list_cells(&first).text);
    if (profile->counts_rows)
        WARN(search, "%s",
             "it has no header and its first column counts the rows, but is taken as x; confirm it "
             "with --columns xyz");
    else if (profile->widest > profile->numeric_width)
        WARN(search, "%s",
             "it has no header, so its numbers are taken as east, north and height; confirm it "
             "with --columns xyz, or give nez");
    return TIN_OK;
}

/* Units, a rule, or the count of the points. */
static bool is_subheader(const tin_table_sample *sample)
{
    const tin_row *row = &sample->row;
    const char *start = sample->place.at;
    if (row->width == 1 && start + strspn(start, "0123456789") == row->cells->end)
        return true;
    while (start < sample->next.at && !tin_is_digit(*start))
        start++;
    return start == sample->next.at;
}

static void read_names(layout_search *search)
{
    tin_table_layout *layout = search->layout;
    const tin_row header = header_row(search);
    char *text = search->opening->reader->info.columns;
    const size_t size = sizeof search->opening->reader->info.columns;
    for (int axis = 0; axis < TIN_AXES && layout->column[axis] >= 0; axis++) {
        const tin_cell name = tin_row_cell(&header, layout->column[axis]);
        layout->name[axis] = tin_column_name_read(name);
        tin_excerpt label = tin_cell_excerpt(name);
        if (!search->has_header_names || *label.text == '\0')
            TIN_SET_TEXT(label.text, "column %d", layout->column[axis] + 1);
        const size_t used = strlen(text);
        (void)snprintf(text + used, size - used, "%s%c = %s", axis ? ", " : "", "xyz"[axis],
                       label.text);
    }
    if (layout->name[TIN_AXIS_Z].kind == TIN_NAME_DEPTH)
        WARN(search, "%s",
             "its depths are taken as heights as they stand; if they count downward, the TIN is "
             "upside down, so negate them first");

    tin_table_sample sample = tin_sample_from(&search->top, layout->data);
    for (int i = 0; i < MAX_SUBHEADERS && tin_sample_next(&sample) && is_subheader(&sample); i++) {
        for (int axis = 0; axis < TIN_AXES; axis++)
            if (!layout->name[axis].unit && !sample.row.is_comment)
                layout->name[axis].unit =
                    tin_column_name_read(tin_row_cell(&sample.row, layout->column[axis])).unit;
        layout->data = sample.next;
    }
}

static void find_cell_units(layout_search *search)
{
    tin_table_layout *layout = search->layout;
    tin_table_sample point = tin_sample_from(&search->top, layout->data);
    if (!go_to_point(&point))
        return;
    for (int axis = 0; axis < TIN_AXES; axis++) {
        tin_cell cell = tin_row_cell(&point.row, layout->column[axis]);
        layout->cell_unit[axis] = tin_cell_take_unit(&cell);
        if (layout->cell_unit[axis])
            layout->name[axis].unit = layout->cell_unit[axis];
    }
}

/* Where nothing says otherwise, a first column that is no coordinate names the points. */
static int find_point_names(const layout_search *search)
{
    const tin_row header = header_row(search);
    int found = search->is_requested ? search->request.point_name : -1;
    if (found < 0 && search->header.place.at)
        found = tin_column_of_point_names(&header);
    if (found < 0) {
        const tin_name_kind first = tin_column_name_read(tin_row_cell(&header, 0)).kind;
        found = first == TIN_NAME_OTHER || first == TIN_NAME_ID ? 0 : -1;
    }
    const int *axes = search->layout->column;
    return found == axes[0] || found == axes[1] || found == axes[2] ? -1 : found;
}

static int larger(int a, int b)
{
    return a > b ? a : b;
}

static tin_status find_width(layout_search *search)
{
    tin_table_layout *layout = search->layout;
    const tin_table_profile *profile = &search->profile;
    const tin_row header = header_row(search);
    const int used = 1 + larger(layout->column[0], larger(layout->column[1], layout->column[2]));
    const bool trusts_header =
        search->has_header_names || (layout->delimiter != ' ' && header.width >= used);
    layout->width = larger(larger(used, search->request.width),
                           trusts_header ? header.width : profile->numeric_width);
    if (layout->delimiter != ' ' || (search->is_requested && !search->has_header_names))
        return TIN_OK;
    layout->ends_in_number = tin_profile_is_numeric(profile, layout->width - 1);
    if (search->has_header_names && header.count > profile->widest && profile->widest > 0)
        return FAIL(search,
                    "its header has %d words (%s) over %d columns; give --columns the numbers of "
                    "east, north and height",
                    header.count, list_cells(&header).text, profile->widest);
    return TIN_OK;
}

static tin_status find_number_style(layout_search *search)
{
    tin_table_layout *layout = search->layout;
    tin_number_style *style = &layout->style;
    for (tin_table_sample sample = tin_sample_from(&search->top, layout->data);
         tin_sample_next(&sample);)
        for (int axis = 0; axis < TIN_AXES && !sample.row.is_comment; axis++)
            tin_number_style_learn(style, tin_row_cell(&sample.row, layout->column[axis]));
    if (style->is_proven || !style->mark)
        return TIN_OK;
    /* Semicolons come with decimal commas, and no one groups digits between blanks. */
    const bool is_customary =
        layout->delimiter == ' ' || (layout->delimiter == ';') == (style->mark == ',');
    if (style->mark == ',' && layout->delimiter == ',')
        return FAIL(search,
                    "the comma in '%s' may mark decimals or thousands; save the numbers with a "
                    "decimal point and no thousands separator",
                    tin_cell_excerpt(style->doubt).text);
    if (!is_customary)
        WARN(search,
             "the %s in '%s' is taken to mark decimals; if it marks thousands, save the numbers "
             "without it",
             style->mark == ',' ? "comma" : "point", tin_cell_excerpt(style->doubt).text);
    return TIN_OK;
}

static bool names_geometry(layout_search *search)
{
    tin_table_sample sample = search->top;
    for (const char *delimiter = ",;\t"; *delimiter; delimiter++) {
        (void)tin_row_split(sample.next.at, sample.stream->end, *delimiter, &sample.row);
        for (int i = 0; i < sample.row.count; i++)
            if (tin_column_name_read(sample.row.cells[i]).kind == TIN_NAME_GEOMETRY)
                return true;
    }
    return false;
}

static tin_status read_request(layout_search *search)
{
    const char *text = search->opening->options->columns;
    const char *source = search->opening->reader->location.source;
    if (!text && !search->header.place.at && tin_has_extension(source, ORDER_EXTENSIONS))
        text = strrchr(source, '.') + 1;
    search->is_requested = text != NULL;
    return text ? tin_column_request_parse(search->opening->context, text, &search->request)
                : TIN_OK;
}

static tin_status find_layout(layout_search *search)
{
    tin_table_layout *layout = search->layout;
    const bool has_option = search->opening->options->columns != NULL;
    layout->delimiter = search->top.delimiter = tin_sample_find_delimiter(&search->top);
    if (has_option && (strchr(search->opening->options->columns, ',') || !names_geometry(search)))
        TIN_TRY(read_request(search));
    if (layout->delimiter)
        find_header(search);
    layout->is_spatial_table = !search->header.place.at && names_geometry(search);
    if (layout->is_spatial_table)
        return TIN_OK;
    if (!layout->delimiter)
        return FAIL(search, "%s",
                    "it is not a raster, and no row of it has the numbers of a point; give a DEM, "
                    "or rows of x, y and z");
    TIN_TRY(read_request(search));
    tin_sample_profile(search->header.place.at ? tin_sample_from(&search->top, layout->data)
                                               : search->top,
                       &search->profile);
    if (search->is_requested)
        TIN_TRY(take_requested_columns(search));
    else
        TIN_TRY(search->header.place.at ? take_named_columns(search)
                                        : take_customary_columns(search));
    if (layout->column[TIN_AXIS_Z] < 0 && !search->opening->options->heights_optional)
        return FAIL(search, "%s",
                    search->is_requested
                        ? "--columns names no column of heights; add one"
                        : "it has two columns of numbers and no heights; give x, y and z");
    read_names(search);
    find_cell_units(search);
    layout->point_name = find_point_names(search);
    TIN_TRY(find_width(search));
    return find_number_style(search);
}

tin_status tin_table_find_layout(tin_opening *opening, const tin_text_stream *stream,
                                 tin_cell *cells, tin_table_layout *layout)
{
    layout_search *search = tin_alloc_zeroed(opening->context, 1, sizeof *search);
    if (!search)
        return TIN_ERROR_MEMORY;
    *layout = (tin_table_layout){0};
    search->opening = opening;
    search->layout = layout;
    search->top =
        (tin_table_sample){.stream = stream, .row = {.cells = cells}, .next = {stream->at, 1}};
    const tin_status status = find_layout(search);
    tin_free(search);
    return status;
}
