/* A buffered file in an output's stage. The first failure sticks and later writes are dropped, so
 * writers check once for each batch, and when closing. */
#ifndef TIN_IO_WRITE_SINK_H
#define TIN_IO_WRITE_SINK_H

#include "io/write/output.h"

enum { TIN_SINK_BUFFER_SIZE = 1 << 18 };

/* All zeros is a closed sink. */
typedef struct {
    tin_output *output;
    char *buffer;
    size_t used;
    uint64_t flushed, sent_to_disk;
    int file;
    int error;
} tin_sink;

/* `sidecar` is NULL for the main file. A failure leaves the sink closed. */
tin_status tin_sink_open(tin_output *output, const char *sidecar, tin_sink *sink);

/* Returns `status` if that is a failure, else how writing went. */
tin_status tin_sink_close(tin_sink *sink, tin_status status);

tin_status tin_sink_status(const tin_sink *sink);

void tin_sink_flush(tin_sink *sink);

/* Returns the next `size` bytes of the file, at most a buffer's worth, for the caller to fill. */
static inline char *tin_sink_claim(tin_sink *sink, size_t size)
{
    if (sink->used + size > TIN_SINK_BUFFER_SIZE)
        tin_sink_flush(sink);
    char *space = sink->buffer + sink->used;
    sink->used += size;
    return space;
}

/* Writes again over bytes that were written before, such as a header's totals. */
void tin_sink_patch(tin_sink *sink, uint64_t position, const void *bytes, size_t size);

static inline uint64_t tin_sink_position(const tin_sink *sink)
{
    return sink->flushed + sink->used;
}

void tin_sink_bytes(tin_sink *sink, const void *bytes, size_t size);

static inline void tin_sink_text(tin_sink *sink, const char *text)
{
    tin_sink_bytes(sink, text, strlen(text));
}

/* Like printf, with its own conversions: %u for a uint64_t, %g for a double that reads back the
 * same in any locale, %s for text as it is, and for users' text %x (escaped for XML), %j (for a
 * JSON string) and %l (kept to one line). */
void tin_sink_print(tin_sink *sink, const char *format, ...);

/* Each stores a little-endian value, and returns the place after it. */

static inline char *tin_put_u32(char *place, uint32_t value)
{
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    value = __builtin_bswap32(value);
#endif
    memcpy(place, &value, sizeof value);
    return place + sizeof value;
}

static inline char *tin_put_float(char *place, float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return tin_put_u32(place, bits);
}

static inline char *tin_put_double(char *place, double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    bits = __builtin_bswap64(bits);
#endif
    memcpy(place, &bits, sizeof bits);
    return place + sizeof bits;
}

#endif
