/* Reads a file by lines or by bytes, through GDAL's virtual files. */
#ifndef TIN_IO_MESH_SCANNER_H
#define TIN_IO_MESH_SCANNER_H

#include <cpl_vsi.h>

#include "base/memory.h"

enum { TIN_MESH_MAX_LINE = 1 << 20 };

/* All zeros is a closed one. */
typedef struct {
    tin_context *context;
    const char *path;
    VSILFILE *file;
    char *buffer;
    size_t capacity;
    size_t start, end; /* what is in the buffer and not yet taken */
    bool exhausted;
    uint64_t line; /* the last one taken, from 1; 0 once bytes have been */
} tin_file_scanner;

/* `path` is the name for messages. Needs closing even after a failure. */
tin_status tin_file_scanner_open(tin_context *context, const char *path, const char *source,
                                 tin_file_scanner *scanner);
void tin_file_scanner_close(tin_file_scanner *scanner);

/* Both lend what they read until the next call, and give NULL at the end of the file. A line comes
 * without its LF, CRLF or CR. `count` is at most TIN_MESH_MAX_LINE. */
tin_status tin_scan_line(tin_file_scanner *scanner, char **line);
tin_status tin_scan_bytes(tin_file_scanner *scanner, size_t count, const char **bytes);

/* Cuts the next word out of a line, and moves the cursor past it. Empty if there is none. */
char *tin_take_word(char **cursor);

/* Whether the whole word is one finite number. */
bool tin_word_is_number(const char *word, double *value);

/* Whether the next words are this many numbers. */
bool tin_take_numbers(char **cursor, double *values, int count);

#endif
