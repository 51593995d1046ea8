#include "io/text.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_EXACT_POWER = 22, MAX_WHOLE_DIGITS = 19, MAX_DIGITS = 400, MAX_EXPONENT = 100000 };

static const double POWERS_OF_TEN[MAX_EXACT_POWER + 1] = {
    1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
    1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

bool tin_is_listed(const char *word, const char *list)
{
    while (*list) {
        const size_t length = strcspn(list, " ");
        size_t same = 0;
        while (same < length && tin_lower_case(word[same]) == list[same])
            same++;
        if (same == length && word[same] == '\0')
            return true;
        list += length + (list[length] == ' ');
    }
    return false;
}

bool tin_has_extension(const char *path, const char *list)
{
    const char *dot = strrchr(path, '.');
    return dot && tin_is_listed(dot + 1, list);
}

static const char *scan_digits(const char *text, const char *end, uint64_t *whole)
{
    uint64_t sum = *whole; /* wraps when there are too many, and is then not used */
    for (; text < end && tin_is_digit(*text); text++)
        sum = sum * 10 + (uint64_t)(*text - '0');
    *whole = sum;
    return text;
}

static const char *scan_exponent(const char *text, const char *end, long *exponent)
{
    if (text == end || tin_lower_case(*text) != 'e')
        return text;
    const char *at = text + 1;
    const bool negative = at < end && *at == '-';
    at += at < end && (*at == '-' || *at == '+');
    if (at == end || !tin_is_digit(*at))
        return text;
    long size = 0;
    for (; at < end && tin_is_digit(*at); at++)
        size = size < MAX_EXPONENT ? size * 10 + (*at - '0') : size;
    *exponent += negative ? -size : size;
    return at;
}

/* Without a decimal mark, strtod reads the same in every locale. */
static double convert_slowly(const char *digits, const char *end, long exponent)
{
    char plain[MAX_DIGITS + 32];
    size_t length = 0;
    for (; digits < end; digits++)
        if (tin_is_digit(*digits))
            plain[length++] = *digits;
    (void)snprintf(plain + length, sizeof plain - length, "e%ld", exponent);
    return strtod(plain, NULL);
}

/* For the 16 to 19 digits that programs print to keep a double. The remainder of the division is
 * found exactly enough to round, unless the result lies next to a tie: then this returns NaN. */
static double divide_long_number(uint64_t whole, double power)
{
    const double high = (double)(whole & ~(uint64_t)0x7ff);
    const double low = (double)(whole & 0x7ff);
    const double quotient = high / power;
    const double rest = (fma(-quotient, power, high) + low) / power;
    const double below = quotient + rest * (1 - 1e-12);
    return below == quotient + rest * (1 + 1e-12) ? below : NAN;
}

static double convert_quickly(uint64_t whole, long exponent)
{
    if (labs(exponent) > MAX_EXACT_POWER)
        return NAN;
    const double power = POWERS_OF_TEN[labs(exponent)];
    if (whole <= (uint64_t)1 << 53) /* two exact operands, so one rounding */
        return exponent < 0 ? (double)whole / power : (double)whole * power;
    return exponent <= 0 ? divide_long_number(whole, power) : NAN;
}

const char *tin_scan_number(const char *text, const char *end, char mark, double *value)
{
    const bool negative = text < end && *text == '-';
    const char *first = text + (text < end && (*text == '-' || *text == '+'));
    uint64_t whole = 0;
    const char *last = scan_digits(first, end, &whole);
    long digits = last - first;
    long exponent = 0;
    if (last < end && *last == mark) {
        const char *fraction = last + 1;
        last = scan_digits(fraction, end, &whole);
        exponent = fraction - last;
        digits -= exponent;
    }
    if (digits == 0 || digits > MAX_DIGITS)
        return NULL;
    const char *after = scan_exponent(last, end, &exponent);
    double size = digits <= MAX_WHOLE_DIGITS ? convert_quickly(whole, exponent) : NAN;
    if (isnan(size))
        size = convert_slowly(first, last, exponent);
    *value = negative ? -size : size;
    return isfinite(size) ? after : NULL;
}

int tin_scan_numbers(const char *text, double *values, int capacity)
{
    const char *end = text + strlen(text);
    for (int count = 0;; count++) {
        while (tin_is_space(*text))
            text++;
        if (text == end)
            return count;
        text = count < capacity ? tin_scan_number(text, end, '.', &values[count]) : NULL;
        if (!text || (text < end && !tin_is_space(*text)))
            return -1;
    }
}

bool tin_looks_like_formula(const char *text)
{
    if (*text == '\t' || *text == '\r')
        return true;
    text += strspn(text, " \t\r\n");
    return *text != '\0' && strchr("=+-@", *text);
}

bool tin_needs_csv_quotes(const char *text)
{
    /* Semicolons and tabs part the cells in some locales. */
    return strpbrk(text, "\",;\t\r\n") != NULL;
}

size_t tin_utf8_length(const char *text)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xc0 || bytes[0] >= 0xf8)
        return 0;
    const size_t length = 2U + (bytes[0] >= 0xe0) + (bytes[0] >= 0xf0);
    uint32_t code = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    const bool is_surrogate = code >= 0xd800 && code < 0xe000;
    return code < least[length] || code > 0x10ffff || is_surrogate ? 0 : length;
}

size_t tin_printable_length(const char *text)
{
    const size_t length = tin_utf8_length(text);
    if (length == 1)
        return *text >= ' ' && *text != 0x7f;
    const bool is_barred_from_xml = length == 3 && (memcmp(text, "\xef\xbf\xbe", length) == 0 ||
                                                    memcmp(text, "\xef\xbf\xbf", length) == 0);
    return is_barred_from_xml ? 0 : length;
}
