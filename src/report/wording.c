#include "report/wording.h"

#include <math.h>
#include <stdio.h>

#include "base/c_locale.h"
#include "io/text.h"

tin_digits tin_grouped(uint64_t count)
{
    tin_digits plain;
    const size_t length = tin_format_count(count, plain.text);
    tin_digits grouped = {{0}};
    char *next = grouped.text;
    for (size_t i = 0; i < length; i++) {
        if (i > 0 && (length - i) % 3 == 0)
            *next++ = ',';
        *next++ = plain.text[i];
    }
    return grouped;
}

enum { FEWEST_DIGITS = 4, MOST_DIGITS = 17 };

static tin_digits rounded_to(double number, int significant)
{
    tin_digits digits;
    const locale_t previous = tin_enter_c_locale();
    if (fabs(number) >= pow(10, significant - 1) && fabs(number) < 1e12)
        (void)snprintf(digits.text, sizeof digits.text, "%.0f", number);
    else
        (void)snprintf(digits.text, sizeof digits.text, "%.*g", significant, number);
    tin_leave_c_locale(previous);
    return digits;
}

tin_digits tin_rounded(double number)
{
    return rounded_to(number, FEWEST_DIGITS);
}

tin_digits tin_rounded_apart(double number, double other)
{
    for (int significant = FEWEST_DIGITS; significant <= MOST_DIGITS; significant++) {
        const tin_digits digits = rounded_to(number, significant);
        if (strcmp(digits.text, rounded_to(other, significant).text) != 0)
            return digits;
    }
    return tin_rounded(number);
}

tin_digits tin_exact(double number)
{
    tin_digits digits = {{0}};
    tin_format_exact(number, digits.text);
    return digits;
}

char *tin_copy_as_utf8(tin_context *context, const char *text)
{
    static const char replacement[] = {'\xef', '\xbf', '\xbd'};
    char *copy = tin_alloc_zeroed(context, strlen(text) + 1, sizeof replacement);
    for (char *next = copy; next && *text;) {
        const size_t length = tin_utf8_length(text);
        const size_t copied = length ? length : sizeof replacement;
        memcpy(next, length ? text : replacement, copied);
        next += copied;
        text += length ? length : 1;
    }
    return copy;
}
