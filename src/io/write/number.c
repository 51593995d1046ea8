#include "io/write/number.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const double POWERS_OF_TEN[] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                       1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
enum { MAX_DECIMALS = 15 };

/* These write backwards from `end`, and return the first character. */

static char *prepend_digits(char *end, uint64_t number, int least_digits)
{
    for (; number > 0 || least_digits > 0; least_digits--) {
        *--end = (char)('0' + number % 10);
        number /= 10;
    }
    return end;
}

static char *prepend_decimal(char *end, int negative, uint64_t whole, uint64_t part, int decimals)
{
    if (decimals > 0) {
        end = prepend_digits(end, part, decimals);
        *--end = '.';
    }
    end = prepend_digits(end, whole, 1);
    if (negative && (whole > 0 || part > 0))
        *--end = '-';
    return end;
}

static size_t move_to_front(char text[TIN_NUMBER_SIZE], const char *first)
{
    const size_t length = (size_t)(text + TIN_NUMBER_SIZE - first);
    memmove(text, first, length);
    return length;
}

/* The locale's decimal mark, which may be several bytes, becomes a full stop. */
static size_t format_digits(double value, int digits, char text[TIN_NUMBER_SIZE])
{
    (void)snprintf(text, TIN_NUMBER_SIZE, "%.*g", digits < 1 || digits > 17 ? 17 : digits, value);
    size_t length = 0;
    for (const char *c = text; *c; c++) {
        if (strchr("0123456789+-einfa", *c))
            text[length++] = *c;
        else if (length == 0 || text[length - 1] != '.')
            text[length++] = '.';
    }
    return length;
}

size_t tin_format_count(uint64_t count, char text[TIN_NUMBER_SIZE])
{
    return move_to_front(text, prepend_digits(text + TIN_NUMBER_SIZE, count, 1));
}

size_t tin_format_exact(double value, char text[TIN_NUMBER_SIZE])
{
    /* Dividing two exact doubles rounds just as reading their quotient's decimal does. */
    const double size = fabs(value);
    for (int decimals = 0; decimals <= MAX_DECIMALS; decimals++) {
        const double scale = POWERS_OF_TEN[decimals];
        if (!(size * scale < 0x1p53))
            break;
        const uint64_t scaled = (uint64_t)llrint(size * scale);
        if ((double)scaled / scale == size)
            return move_to_front(text, prepend_decimal(text + TIN_NUMBER_SIZE, value < 0,
                                                       scaled / (uint64_t)scale,
                                                       scaled % (uint64_t)scale, decimals));
    }
    return format_digits(value, 17, text);
}

void tin_format_column(double value, int width, int decimals, char *text)
{
    memset(text, ' ', (size_t)width);
    const double size = fabs(value);
    const int room = width - (decimals > 0 ? decimals + 1 : 0) - (value < 0);
    if (size < POWERS_OF_TEN[room < MAX_DECIMALS ? room : MAX_DECIMALS] - 1) {
        const uint64_t scale = (uint64_t)POWERS_OF_TEN[decimals];
        const int64_t whole = (int64_t)size;
        const uint64_t part = (uint64_t)llrint((size - (double)whole) * (double)scale);
        const int carries = part == scale;
        prepend_decimal(text + width, value < 0, (uint64_t)(whole + carries), carries ? 0 : part,
                        decimals);
        return;
    }
    char digits[TIN_NUMBER_SIZE];
    const size_t length = format_digits(value, width - (int)strlen("-.e+308"), digits);
    memcpy(text + width - length, digits, length);
}
