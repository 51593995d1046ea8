#include "io/mesh/scanner.h"

#include <inttypes.h>

#include "io/text.h"

enum { BLOCK_SIZE = 1 << 15 };

/* Reads on until `wanted` bytes are waiting, or the file ends. */
static tin_status fill(tin_file_scanner *scanner, size_t wanted)
{
    if (scanner->end - scanner->start >= wanted || scanner->exhausted)
        return TIN_OK;
    scanner->end -= scanner->start;
    if (scanner->start > 0)
        memmove(scanner->buffer, scanner->buffer + scanner->start, scanner->end);
    scanner->start = 0;
    while (scanner->end < wanted && !scanner->exhausted) {
        /* One more, to end a last line that has no LF. */
        const size_t needed = scanner->end + BLOCK_SIZE + 1;
        if (needed > scanner->capacity)
            TIN_TRY(tin_grow(scanner->context, &scanner->buffer, &scanner->capacity, needed, 1));
        const size_t count =
            VSIFReadL(scanner->buffer + scanner->end, 1, BLOCK_SIZE, scanner->file);
        scanner->end += count;
        scanner->exhausted = count < BLOCK_SIZE;
    }
    return tin_check_cancel(scanner->context);
}

tin_status tin_file_scanner_open(tin_context *context, const char *path, const char *source,
                                 tin_file_scanner *scanner)
{
    *scanner = (tin_file_scanner){.context = context, .path = path};
    scanner->file = VSIFOpenL(source, "rb");
    if (!scanner->file)
        return tin_fail(context, TIN_ERROR_INPUT, "%s: cannot be opened; check the path", path);
    TIN_TRY(fill(scanner, 3));
    if (scanner->end >= 3 && memcmp(scanner->buffer, "\xef\xbb\xbf", 3) == 0)
        scanner->start = 3;
    return TIN_OK;
}

void tin_file_scanner_close(tin_file_scanner *scanner)
{
    if (scanner->file)
        VSIFCloseL(scanner->file);
    tin_free(scanner->buffer);
    *scanner = (tin_file_scanner){0};
}

/* The first LF, or CR that no LF follows. A CR at the very end waits for what comes next. */
static const char *find_line_end(const char *at, const char *end)
{
    for (; at < end; at++)
        if (*at == '\n' || (*at == '\r' && at + 1 < end && at[1] != '\n'))
            return at;
    return NULL;
}

tin_status tin_scan_line(tin_file_scanner *scanner, char **line)
{
    *line = NULL;
    size_t length = 0;
    const char *newline = NULL;
    do {
        TIN_TRY(fill(scanner, length + 1));
        const char *first = scanner->buffer + scanner->start;
        newline = find_line_end(first + length - (length > 0), scanner->buffer + scanner->end);
        length = newline ? (size_t)(newline - first) : scanner->end - scanner->start;
        if (length >= TIN_MESH_MAX_LINE)
            return tin_fail(scanner->context, TIN_ERROR_LIMIT,
                            "%s: line %" PRIu64 " is longer than 1 MB; export the file again",
                            scanner->path, scanner->line + 1);
    } while (!newline && !scanner->exhausted);
    if (!newline && length == 0)
        return TIN_OK;

    char *first = scanner->buffer + scanner->start;
    scanner->start += length + (newline != NULL);
    scanner->line++;
    if (memchr(first, '\0', length))
        return tin_fail(scanner->context, TIN_ERROR_INPUT,
                        "%s: line %" PRIu64 " is not ASCII or UTF-8 text; export the file again",
                        scanner->path, scanner->line);
    first[length - (length > 0 && first[length - 1] == '\r')] = '\0';
    *line = first;
    return TIN_OK;
}

tin_status tin_scan_bytes(tin_file_scanner *scanner, size_t count, const char **bytes)
{
    *bytes = NULL;
    scanner->line = 0;
    TIN_TRY(fill(scanner, count));
    if (scanner->end - scanner->start >= count) {
        *bytes = scanner->buffer + scanner->start;
        scanner->start += count;
    }
    return TIN_OK;
}

char *tin_take_word(char **cursor)
{
    char *word = *cursor;
    while (tin_is_space(*word))
        word++;
    char *end = word;
    while (*end && !tin_is_space(*end))
        end++;
    *cursor = *end ? end + 1 : end;
    *end = '\0';
    return word;
}

bool tin_word_is_number(const char *word, double *value)
{
    const char *end = word + strlen(word);
    return tin_scan_number(word, end, '.', value) == end;
}

bool tin_take_numbers(char **cursor, double *values, int count)
{
    for (int i = 0; i < count; i++)
        if (!tin_word_is_number(tin_take_word(cursor), &values[i]))
            return false;
    return true;
}
