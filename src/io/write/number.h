/* Numbers as text, quickly and the same in any locale. No text gets a terminating zero. */
#ifndef TIN_IO_WRITE_NUMBER_H
#define TIN_IO_WRITE_NUMBER_H

#include <stddef.h>
#include <stdint.h>

enum { TIN_NUMBER_SIZE = 40 };

/* These two return the length. */
size_t tin_format_count(uint64_t count, char text[TIN_NUMBER_SIZE]);

/* A decimal that reads back as the same double: the shortest, up to fifteen digits. */
size_t tin_format_exact(double value, char text[TIN_NUMBER_SIZE]);

/* Fills exactly `width` characters (9 to 32), right-aligned, with up to nine decimals. A value too
 * long for that gets an exponent. */
void tin_format_column(double value, int width, int decimals, char *text);

#endif
