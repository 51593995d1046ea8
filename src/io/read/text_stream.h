/* A text file in any common encoding, as a moving window of UTF-8. Needs a GDAL scope. */
#ifndef TIN_IO_READ_TEXT_STREAM_H
#define TIN_IO_READ_TEXT_STREAM_H

#include <cpl_vsi.h>
#include <iconv.h>

#include "base/memory.h"
#include "io/gdal_scope.h"

enum { TIN_MAX_LINE = 1 << 20 };

typedef struct {
    const char *at, *end; /* the reader moves `at`; a NUL stands at `end` */
    bool is_exhausted;    /* `end` is the file's */
    const char *encoding; /* for people */

    tin_context *context;
    const char *path;
    const tin_gdal_scope *gdal;
    VSILFILE *file;
    iconv_t converter; /* NULL for UTF-8 */
    size_t unit_size;  /* of the encoding, in bytes */
    bool is_big_endian;
    TIN_ARRAY(char) raw, text;
} tin_text_stream;

/* Reads enough to tell the format by. `stream` needs closing even after a failure. */
tin_status tin_text_open(tin_context *context, const char *path, const char *source,
                         const tin_gdal_scope *gdal, tin_text_stream *stream);
void tin_text_close(tin_text_stream *stream);

/* Moves the window, so that pointers into it become invalid. */
tin_status tin_text_refill(tin_text_stream *stream);

/* Whether more than TIN_MAX_LINE bytes, or all that is left of the file, follow `at`. */
static inline bool tin_text_holds_line(const tin_text_stream *stream, const char *at)
{
    return stream->is_exhausted || stream->end - at > TIN_MAX_LINE;
}

static inline tin_status tin_text_fill(tin_text_stream *stream)
{
    return tin_text_holds_line(stream, stream->at) ? TIN_OK : tin_text_refill(stream);
}

/* Whether the window starts with what no text holds. */
bool tin_text_is_binary(const tin_text_stream *stream);

#endif
