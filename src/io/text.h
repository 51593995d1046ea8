/* Letters, words and numbers in files, the same in every locale. */
#ifndef TIN_IO_TEXT_H
#define TIN_IO_TEXT_H

#include <stdbool.h>
#include <stddef.h>

static inline bool tin_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline char tin_lower_case(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static inline bool tin_is_letter(char c)
{
    return tin_lower_case(c) >= 'a' && tin_lower_case(c) <= 'z';
}

static inline bool tin_is_space(char c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

/* Whether `word` is one of the lower-case, space-separated words of `list`, in any case. */
bool tin_is_listed(const char *word, const char *list);

/* Whether the path ends in a dot and one of the listed extensions. */
bool tin_has_extension(const char *path, const char *list);

/* Reads the decimal number that starts at `text`, correctly rounded, with `mark` as its decimal
 * mark. Returns where it ends, at most `end`; NULL if there is none or it is not finite. */
const char *tin_scan_number(const char *text, const char *end, char mark, double *value);

/* Reads numbers parted by white space. Returns how many, or -1 if there are more than `capacity`
 * or anything else stands among them. */
int tin_scan_numbers(const char *text, double *values, int capacity);

/* Spreadsheets run a cell that starts like a formula, unless an apostrophe comes first. */
bool tin_looks_like_formula(const char *text);

bool tin_needs_csv_quotes(const char *text);

/* The bytes in the character that starts here; 0 if it is broken UTF-8. */
size_t tin_utf8_length(const char *text);

/* The same, and 0 too for a control character, U+FFFE and U+FFFF. */
size_t tin_printable_length(const char *text);

#endif
