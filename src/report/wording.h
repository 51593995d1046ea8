/* Numbers and users' text, made fit for a report. */
#ifndef TIN_REPORT_WORDING_H
#define TIN_REPORT_WORDING_H

#include "base/memory.h"
#include "io/write/number.h"

/* Returned by value, so that `tin_grouped(count).text` can be an argument of printf. */
typedef struct {
    char text[TIN_NUMBER_SIZE + 1];
} tin_digits;

/* With commas between the thousands. */
tin_digits tin_grouped(uint64_t count);

/* To four significant digits or the whole number, with an exponent only at extremes. */
tin_digits tin_rounded(double number);

/* The same, with more digits if it would otherwise read as `other` does. */
tin_digits tin_rounded_apart(double number, double other);

/* Digits that read back as the same double. */
tin_digits tin_exact(double number);

/* A copy in which each byte that is not UTF-8, as in an old file name, is U+FFFD. */
char *tin_copy_as_utf8(tin_context *context, const char *text);

#endif
