#include "io/read/table_number.h"

#include <math.h>

#include "base/memory.h"
#include "io/text.h"

enum { MAX_LENGTH = 400, MAX_WORD = 16, GROUP = 3 };

static const struct {
    const char *spelling;
    char plain;
} LOOKALIKES[] = {
    {"\u2212", '-'}, {"\u2013", '-'}, {"\u00a0", ' '},
    {"\u202f", ' '}, {"\u2009", ' '}, {"\u2019", '\''},
};

/* Such as ="1.5" and '1.5, which keep a spreadsheet from rounding, and 45.5°. */
static tin_cell strip_decoration(tin_cell cell)
{
    if (cell.end - cell.start > 3 && cell.start[0] == '=' && cell.start[1] == '"' &&
        cell.end[-1] == '"')
        return (tin_cell){cell.start + 2, cell.end - 1};
    if (cell.end - cell.start > 1 && *cell.start == '\'')
        return (tin_cell){cell.start + 1, cell.end - (cell.end[-1] == '\'')};
    if (cell.end - cell.start > 2 && memcmp(cell.end - 2, "\u00b0", 2) == 0)
        cell.end -= 2;
    return cell;
}

const tin_unit *tin_cell_take_unit(tin_cell *cell)
{
    static const char *const SUFFIXES[][2] = {{"m", "m"},    {"ft", "ft"},     {"'", "ft"},
                                              {"ift", "ft"}, {"sft", "us-ft"}, {"usft", "us-ft"}};
    if (cell->start == cell->end || tin_is_digit(cell->end[-1]) || *cell->start == '\'')
        return NULL;
    for (size_t i = 0; i < TIN_COUNT_OF(SUFFIXES); i++) {
        const ptrdiff_t length = (ptrdiff_t)strlen(SUFFIXES[i][0]);
        if (cell->end - cell->start <= length ||
            memcmp(cell->end - length, SUFFIXES[i][0], (size_t)length) != 0)
            continue;
        const char *end = cell->end - length;
        end -= end[-1] == ' ';
        if (end > cell->start && tin_is_digit(end[-1])) {
            cell->end = end;
            return tin_unit_named(SUFFIXES[i][1]);
        }
    }
    return NULL;
}

static char next_plain(tin_cell *cell)
{
    /* East Asian keyboards type ASCII at full width, from U+FF01 on. */
    if (cell->end - cell->start >= 3 && memcmp(cell->start, "\xef\xbc", 2) == 0) {
        cell->start += 3;
        return (char)(' ' + (cell->start[-1] & 0x3f));
    }
    for (size_t i = 0; (*cell->start & 0x80) && i < TIN_COUNT_OF(LOOKALIKES); i++) {
        const size_t length = strlen(LOOKALIKES[i].spelling);
        if ((size_t)(cell->end - cell->start) >= length &&
            memcmp(cell->start, LOOKALIKES[i].spelling, length) == 0) {
            cell->start += length;
            return LOOKALIKES[i].plain;
        }
    }
    return *cell->start++;
}

/* False if the cell has anything that no number has. */
static bool spell_plainly(tin_cell cell, char plain[MAX_LENGTH])
{
    cell = strip_decoration(cell);
    size_t length = 0;
    while (cell.start < cell.end) {
        char c = next_plain(&cell);
        /* Fortran's 1.5D+02, and not a point named 1D2. */
        if (c == 'D' && cell.start < cell.end && (*cell.start == '+' || *cell.start == '-'))
            c = 'e';
        if (length + 1 == MAX_LENGTH || c == '\0' || !strchr("0123456789.,+-eE' ", c))
            return false;
        plain[length++] = c;
    }
    plain[length] = '\0';
    return true;
}

/* NaN if it is no number with this mark. India groups all but the last three digits in twos. */
static double read_with_mark(const char *plain, char mark)
{
    char bare[MAX_LENGTH];
    size_t length = 0;
    if (*plain == '-' || *plain == '+')
        bare[length++] = *plain++;
    size_t run = strspn(plain, "0123456789");
    const char separator = plain[run];
    if (separator && separator != mark && strchr(".,' ", separator)) {
        if (run == 0 || run > GROUP || *plain == '0')
            return NAN;
        while (plain[run] == separator) {
            memcpy(bare + length, plain, run);
            length += run;
            plain += run + 1;
            run = strspn(plain, "0123456789");
            if (run != GROUP && !(run == 2 && separator == ',' && plain[run] == ','))
                return NAN;
        }
    }
    const size_t rest = strlen(plain);
    memcpy(bare + length, plain, rest + 1);
    const char *end = bare + length + rest;
    double value;
    /* "12," is a number and its delimiter. */
    return tin_scan_number(bare, end, mark, &value) == end && end[-1] != ',' ? value : NAN;
}

typedef struct {
    double with_point, with_comma;
    bool has_point, has_comma;
} readings;

static readings read_both_ways(tin_cell cell)
{
    char plain[MAX_LENGTH];
    if (!spell_plainly(cell, plain))
        return (readings){NAN, NAN, false, false};
    return (readings){read_with_mark(plain, '.'), read_with_mark(plain, ','),
                      strchr(plain, '.') != NULL, strchr(plain, ',') != NULL};
}

static bool means_missing(tin_cell cell)
{
    char word[MAX_WORD] = "";
    if (cell.end - cell.start >= MAX_WORD)
        return false;
    for (size_t i = 0; cell.start < cell.end; i++)
        word[i] = next_plain(&cell);
    return *word == '\0' ||
           tin_is_listed(word, "null <null> (null) \\n nil none nan -nan na n/a n.a. #n/a #nv nd "
                               "nodata no_data missing - -- --- \u2014 . ? *");
}

tin_cell_kind tin_cell_classify(tin_cell cell)
{
    double value;
    if (tin_scan_number(cell.start, cell.end, '.', &value) == cell.end)
        return TIN_CELL_NUMBER;
    if (means_missing(cell))
        return TIN_CELL_MISSING;
    (void)tin_cell_take_unit(&cell);
    const readings both = read_both_ways(cell);
    return isnan(both.with_point) && isnan(both.with_comma) ? TIN_CELL_TEXT : TIN_CELL_NUMBER;
}

static void learn(tin_number_style *style, tin_cell cell, readings both)
{
    if (isnan(both.with_point) != isnan(both.with_comma)) {
        const char mark = isnan(both.with_point) ? ',' : '.';
        if (!style->is_proven)
            style->mark = mark;
        style->is_proven = true;
        if (mark == style->mark && (mark == '.' ? both.has_comma : both.has_point))
            style->has_groups = true;
    } else if (!isnan(both.with_point) && both.with_point != both.with_comma && !style->mark) {
        style->mark = both.has_comma ? ',' : '.';
        style->doubt = cell;
    }
}

void tin_number_style_learn(tin_number_style *style, tin_cell cell)
{
    (void)tin_cell_take_unit(&cell);
    learn(style, cell, read_both_ways(cell));
}

tin_number_result tin_cell_number(tin_number_style *style, tin_cell cell, double *value)
{
    if (style->mark && tin_scan_number(cell.start, cell.end, style->mark, value) == cell.end &&
        cell.end[-1] != ',')
        return TIN_NUMBER_READ;
    const readings both = read_both_ways(cell);
    if (!style->mark || style->is_proven)
        learn(style, cell, both);
    const double own = style->mark == ',' ? both.with_comma : both.with_point;
    const double other = style->mark == ',' ? both.with_point : both.with_comma;
    *value = isnan(own) ? other : own;
    if (isnan(*value))
        return TIN_NUMBER_NONE;
    const bool needs_groups = style->mark == ',' ? both.has_point : both.has_comma;
    return needs_groups && !isnan(own) && !isnan(other) && !style->has_groups ? TIN_NUMBER_AMBIGUOUS
                                                                              : TIN_NUMBER_READ;
}
