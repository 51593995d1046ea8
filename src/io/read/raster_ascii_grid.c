#include "io/read/raster_guards.h"
#include "io/read/table_row.h"
#include "io/text.h"

enum { MAX_KEYWORD = 16 };

/* What a float keeps of a decimal number, give or take its last digit. */
static const int FLOAT_DIGITS = 7;

static const char KEYWORDS[] = "ncols nrows xllcorner yllcorner xllcenter yllcenter cellsize dx dy "
                               "north: south: east: west: rows: cols:";

static const char NODATA_WORDS[] = "nan -nan na null *";

typedef struct {
    tin_opening *opening;
    tin_text_stream *stream;
    size_t line;
    double columns, rows, cells;
    bool needs_fractions, needs_doubles;
    bool needs_mending;    /* for a byte-order mark, or words for nodata */
    tin_mended_file *copy; /* takes the words on a second pass, else NULL */
} ascii_grid;

static bool is_separator(char c)
{
    return tin_is_space(c) || c == '\0' || c == '\x1a';
}

static bool is_one_of(tin_cell word, const char *list)
{
    char text[MAX_KEYWORD] = "";
    if (word.end - word.start >= MAX_KEYWORD)
        return false;
    memcpy(text, word.start, (size_t)(word.end - word.start));
    return tin_is_listed(text, list);
}

/* A colon ends a word too. */
static tin_cell next_word(const char *at, const char *end, size_t *line)
{
    for (; at < end && is_separator(*at); at++)
        *line += *at == '\n';
    tin_cell word = {at, at};
    while (word.end < end && !is_separator(*word.end) && *word.end++ != ':')
        continue;
    return word;
}

bool tin_is_ascii_grid(const tin_text_stream *stream)
{
    size_t line = 0;
    const tin_cell first = next_word(stream->at, stream->end, &line);
    const tin_cell second = next_word(first.end, stream->end, &line);
    return is_one_of(first, KEYWORDS) && tin_cell_classify(second) == TIN_CELL_NUMBER &&
           is_one_of(next_word(second.end, stream->end, &line), KEYWORDS);
}

/* Empty at the end of the file. */
static tin_status take_word(ascii_grid *grid, tin_cell *word)
{
    tin_text_stream *stream = grid->stream;
    for (;;) {
        TIN_TRY(tin_text_fill(stream));
        *word = next_word(stream->at, stream->end, &grid->line);
        const bool is_whole = tin_text_holds_line(stream, word->start);
        stream->at = is_whole ? word->end : word->start;
        if (is_whole)
            return TIN_OK;
    }
}

static bool read_number(tin_cell word, double *value)
{
    return tin_scan_number(word.start, word.end, '.', value) == word.end ||
           tin_scan_number(word.start, word.end, ',', value) == word.end;
}

static int count_digits(tin_cell word)
{
    int digits = 0;
    int significant = 0;
    for (const char *at = word.start; at < word.end && tin_lower_case(*at) != 'e'; at++) {
        digits += tin_is_digit(*at) && (digits > 0 || *at != '0');
        significant = tin_is_digit(*at) && *at != '0' ? digits : significant;
    }
    return significant;
}

static tin_status copy_word(const ascii_grid *grid, tin_cell word, bool starts_line)
{
    if (!grid->copy)
        return TIN_OK;
    tin_context *context = grid->opening->context;
    const size_t length = (size_t)(word.end - word.start);
    if (starts_line && grid->copy->bytes.count > 0)
        TIN_TRY(tin_mended_append(context, grid->copy, "\n", 1, 1));
    return tin_mended_append(context, grid->copy, word.start, length, length + 1);
}

static tin_status check_cell(ascii_grid *grid, tin_cell word)
{
    /* With a sign, so that GDAL does not take it for a line of the header. */
    static const char NO_HEIGHT[] = "-nan";
    double value = NAN;
    if (!read_number(word, &value)) {
        if (!is_one_of(word, NODATA_WORDS))
            return tin_fail(
                grid->opening->context, TIN_ERROR_INPUT,
                "%s: line %zu: the cell '%s' is not a number; write the nodata value there",
                grid->opening->path, grid->line, tin_cell_excerpt(word).text);
        grid->needs_mending = true;
        word = (tin_cell){NO_HEIGHT, NO_HEIGHT + strlen(NO_HEIGHT)};
    }
    TIN_TRY(copy_word(grid, word, grid->cells++ == 0));
    /* GDAL reads 1e3 as 1 in a grid of integers. */
    for (const char *at = word.start + 1; !grid->needs_fractions && at < word.end; at++)
        grid->needs_fractions = !tin_is_digit(*at);
    grid->needs_fractions = grid->needs_fractions || fabs(value) > INT32_MAX;
    if (fabs(value) < TIN_MAX_COORDINATE && (float)value != value && !grid->needs_doubles)
        grid->needs_doubles = count_digits(word) > FLOAT_DIGITS;
    return TIN_OK;
}

/* Leaves the first cell in `word`. */
static tin_status read_header(ascii_grid *grid, tin_cell *word)
{
    for (;;) {
        TIN_TRY(take_word(grid, word));
        if (word->start == word->end || !tin_is_letter(*word->start) ||
            is_one_of(*word, NODATA_WORDS))
            return TIN_OK;
        double *size = is_one_of(*word, "ncols cols:") ? &grid->columns : NULL;
        size = is_one_of(*word, "nrows rows:") ? &grid->rows : size;
        const tin_excerpt key = tin_cell_excerpt(*word);
        TIN_TRY(take_word(grid, word));
        if (size)
            (void)read_number(*word, size);
        /* GDAL would take such a word for a nodata value of 0. */
        if (is_one_of(*word, NODATA_WORDS)) {
            grid->needs_mending = true;
            continue;
        }
        TIN_TRY(copy_word(grid, (tin_cell){key.text, key.text + strlen(key.text)}, true));
        TIN_TRY(copy_word(grid, *word, false));
    }
}

static tin_status read_grid(ascii_grid *grid)
{
    tin_cell word;
    TIN_TRY(read_header(grid, &word));
    while (word.start < word.end) {
        TIN_TRY(check_cell(grid, word));
        TIN_TRY(take_word(grid, &word));
    }
    const double expected = grid->columns * grid->rows;
    if (grid->cells != expected || grid->cells == 0)
        return tin_fail(grid->opening->context, TIN_ERROR_INPUT,
                        "%s: its header says %.15g x %.15g cells, but it has %.15g, so it is %s; "
                        "get it again",
                        grid->opening->path, grid->columns, grid->rows, grid->cells,
                        grid->cells < expected ? "truncated or damaged" : "damaged");
    return TIN_OK;
}

static tin_status mend_grid(tin_opening *opening, tin_text_stream *stream, const char **source)
{
    tin_mended_file *copy = &opening->reader->mended;
    tin_text_close(stream);
    TIN_TRY(tin_text_open(opening->context, opening->path, *source, &opening->gdal, stream));
    TIN_TRY(read_grid(&(ascii_grid){.opening = opening, .stream = stream, .copy = copy}));
    const char *prj;
    TIN_TRY(tin_opening_find_prj(opening, &prj));
    *source = tin_mended_show(copy, prj);
    return TIN_OK;
}

tin_status tin_ascii_grid_open(tin_opening *opening, tin_text_stream *stream)
{
    tin_reader *reader = opening->reader;
    ascii_grid grid = {.opening = opening,
                       .stream = stream,
                       .line = 1,
                       .needs_mending =
                           stream->unit_size > 1 || !tin_is_letter(*stream->text.items)};
    TIN_TRY(read_grid(&grid));
    const char *source = reader->location.source;
    if (grid.needs_mending)
        TIN_TRY(mend_grid(opening, stream, &source));
    static const char *const DRIVERS[] = {"AAIGrid", "GRASSASCIIGrid", NULL};
    const char *options[] = {grid.needs_fractions ? "DATATYPE=Float32" : NULL, NULL};
    if (grid.needs_doubles)
        options[0] = "DATATYPE=Float64";
    tin_gdal_register();
    reader->raster.dataset = GDALOpenEx(source, GDAL_OF_RASTER, DRIVERS, options, NULL);
    if (!reader->raster.dataset)
        return tin_fail(opening->context, TIN_ERROR_INPUT,
                        "%s: the header of this ASCII grid cannot be read (%s); it needs the size, "
                        "the corner and the cell size",
                        opening->path, tin_gdal_reason(&opening->gdal, "a line is missing"));
    return TIN_OK;
}
