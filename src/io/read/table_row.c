#include "io/read/table_row.h"

#include <stdio.h>

#include "io/read/text_stream.h"
#include "io/text.h"

enum { IS_LITTLE_ENDIAN = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ };

static bool is_line_end(char c)
{
    return c == '\n' || c == '\r';
}

/* The bytes of the blank that starts at `at`: also a no-break space, a byte-order mark left by
 * joining files, and the padding of old programs. */
static int blank_size(const char *at, const char *end)
{
    const unsigned char c = (unsigned char)*at;
    if (c <= ' ')
        return c == ' ' || c == '\t' || c == '\f' || c == '\0' || c == '\x1a';
    if (c == 0xc2)
        return end - at >= 2 && at[1] == '\xa0' ? 2 : 0;
    const bool is_invisible =
        c > 0xe0 && end - at >= 3 && (!memcmp(at, "\ufeff", 3) || !memcmp(at, "\u200b", 3));
    return is_invisible ? 3 : 0;
}

static const char *skip_blanks(const char *at, const char *end, char delimiter)
{
    for (int size; at < end && (*at != '\t' || delimiter != '\t') && (size = blank_size(at, end));)
        at += size;
    return at;
}

static tin_cell trim_end(const char *start, const char *end)
{
    for (int size = 1; size <= 3 && end - start >= size && !tin_is_digit(end[-1]); size++) {
        if (blank_size(end - size, end) == size) {
            end -= size;
            size = 0;
        }
    }
    return (tin_cell){start, end};
}

static bool ends_cell(char c, char delimiter)
{
    return c == delimiter || is_line_end(c) || (delimiter == ' ' && c == '\t');
}

static inline const char *find_cell_end(const char *at, const char *end, char delimiter)
{
    /* Eight bytes at a time: the high bit marks the first that is a blank, a control or the
     * delimiter. */
    const uint64_t ones = UINT64_MAX / 0xff;
    for (uint64_t word; IS_LITTLE_ENDIAN && end - at >= (ptrdiff_t)sizeof word; at += sizeof word) {
        memcpy(&word, at, sizeof word);
        const uint64_t other = word ^ ones * (unsigned char)delimiter;
        const uint64_t marks = ((word - ones * '!') & ~word) | ((other - ones) & ~other);
        if (marks & ones << 7) {
            at += __builtin_ctzll(marks & ones << 7) / 8;
            break;
        }
    }
    while (at < end && !ends_cell(*at, delimiter))
        at++;
    return at;
}

/* Whether a line inside quotes has the three numbers of a point. */
static bool starts_point(const char *at, const char *end, char delimiter)
{
    int numbers = 0;
    for (; at < end && numbers < 3; at++) {
        const char *start = skip_blanks(at, end, delimiter);
        at = find_cell_end(start, end, delimiter);
        numbers += tin_cell_classify(trim_end(start, at)) == TIN_CELL_NUMBER;
        if (at == end || is_line_end(*at))
            break;
    }
    return numbers == 3;
}

/* The quote that closes the one at `open`, or NULL if that is a stray: notes such as "OAK and
 * PIPE 12" must not swallow the points between them. */
static const char *find_closing_quote(const char *open, const char *end, char delimiter,
                                      size_t *lines)
{
    const char *limit = end - open > TIN_MAX_LINE ? open + TIN_MAX_LINE : end;
    const char *close = open - 1;
    do {
        close = memchr(close + 2, '"', (size_t)(limit - close - 2));
    } while (close && close + 1 < limit && close[1] == '"');
    if (!close)
        return NULL;
    const char *after = delimiter == ' ' ? close + 1 : skip_blanks(close + 1, end, delimiter);
    if (after < end && !ends_cell(*after, delimiter))
        return NULL;
    size_t breaks = 0;
    for (const char *at = open; at < close; at++) {
        if (*at != '\n' && (*at != '\r' || at[1] == '\n'))
            continue;
        if (starts_point(at + 1, close, delimiter))
            return NULL;
        breaks++;
    }
    *lines += breaks;
    return close;
}

static const char *read_cell(const char *at, const char *end, char delimiter, tin_row *row,
                             tin_cell *cell)
{
    const char *close =
        at < end && *at == '"' ? find_closing_quote(at, end, delimiter, &row->lines) : NULL;
    const char *stop = find_cell_end(close ? close + 1 : at, end, delimiter);
    *cell = close ? trim_end(skip_blanks(at + 1, close, ' '), close) : trim_end(at, stop);
    return stop;
}

/* In "Easting (m) Northing (m)" the units are no columns. */
static bool is_unit_of_name(const tin_row *row, tin_cell cell)
{
    return row->width > 0 && cell.end - cell.start > 2 &&
           (*cell.start == '(' || *cell.start == '[') && tin_is_letter(cell.start[1]) &&
           (cell.end[-1] == ')' || cell.end[-1] == ']') && row->count == row->width &&
           tin_is_letter(*row->cells[row->width - 1].start);
}

static void add_cell(tin_row *row, tin_cell cell, char delimiter)
{
    if (delimiter == ' ' && is_unit_of_name(row, cell)) {
        row->cells[row->width - 1].end = cell.end;
    } else if (row->width == TIN_MAX_COLUMNS) {
        row->is_too_wide = true;
    } else {
        row->cells[row->width++] = cell;
        row->count = cell.start < cell.end ? row->width : row->count;
    }
}

/* Not a spreadsheet's #N/A or #DIV/0!. */
static bool starts_comment(const char *at, const char *end, char delimiter)
{
    if (at == end || *at != '#')
        return end - at > 1 && at[0] == '/' && at[1] == '/';
    const tin_excerpt first = tin_cell_excerpt((tin_cell){at, find_cell_end(at, end, delimiter)});
    return !tin_is_listed(first.text, "#n/a #nv #div/0! #value! #wert! #ref! #name? #num! #null!");
}

const char *tin_row_split(const char *at, const char *end, char delimiter, tin_row *row)
{
    *row = (tin_row){.cells = row->cells, .lines = 1};
    at = skip_blanks(at, end, delimiter);
    row->is_comment = starts_comment(at, end, delimiter);
    while (row->is_comment && at < end && (*at == '#' || *at == '/'))
        at++;
    for (;; at++) {
        at = skip_blanks(at, end, delimiter);
        if (delimiter == ' ' && (at == end || is_line_end(*at)))
            break;
        tin_cell cell;
        at = read_cell(at, end, delimiter, row, &cell);
        add_cell(row, cell, delimiter);
        if (at == end || is_line_end(*at))
            break;
    }
    if (at == end)
        return end;
    return at + (*at == '\r' && end - at > 1 && at[1] == '\n' ? 2 : 1);
}

int tin_row_count_numbers(const tin_row *row)
{
    int numbers = 0;
    for (int i = 0; i < row->count; i++)
        numbers += tin_cell_classify(row->cells[i]) == TIN_CELL_NUMBER;
    return numbers;
}

tin_excerpt tin_cell_excerpt(tin_cell cell)
{
    tin_excerpt excerpt;
    const ptrdiff_t room = (ptrdiff_t)(sizeof excerpt.text - sizeof "...");
    const bool is_cut = cell.end - cell.start > room;
    int length = (int)(is_cut ? room : cell.end - cell.start);
    while (is_cut && length > 0 && (cell.start[length] & 0xc0) == 0x80)
        length--;
    (void)snprintf(excerpt.text, sizeof excerpt.text, "%.*s%s", length, cell.start,
                   is_cut ? "..." : "");
    return excerpt;
}
