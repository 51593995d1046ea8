#define _GNU_SOURCE // NOLINT: for sync_file_range

#include "io/write/sink.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <unistd.h>

#include "io/text.h"
#include "io/write/number.h"

enum { WRITEBACK_STEP = 8 << 20 };

tin_status tin_sink_open(tin_output *output, const char *sidecar, tin_sink *sink)
{
    *sink = (tin_sink){.output = output};
    char *path;
    TIN_TRY(tin_output_stage(output, sidecar, &path));
    sink->file = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    const int error = errno;
    tin_free(path);
    if (sink->file < 0) {
        tin_output_set_error(output, error);
        return TIN_ERROR_OUTPUT;
    }
    sink->buffer = tin_alloc(tin_output_context(output), TIN_SINK_BUFFER_SIZE, 1);
    if (sink->buffer)
        return TIN_OK;
    close(sink->file);
    return TIN_ERROR_MEMORY;
}

/* Lets the disk work while the rest is being formatted, so that the commit's fsync is short. */
static void start_writeback(tin_sink *sink)
{
    if (sink->flushed - sink->sent_to_disk < WRITEBACK_STEP)
        return;
#ifdef SYNC_FILE_RANGE_WRITE
    sync_file_range(sink->file, (off_t)sink->sent_to_disk, 0, SYNC_FILE_RANGE_WRITE);
#endif
    sink->sent_to_disk = sink->flushed;
}

static void write_at(tin_sink *sink, uint64_t position, const char *bytes, size_t size)
{
    for (size_t done = 0; done < size && !sink->error;) {
        const ssize_t written = pwrite(sink->file, bytes + done, size - done, position + done);
        if (written > 0)
            done += (size_t)written;
        else if (written == 0 || errno != EINTR)
            sink->error = written == 0 ? ENOSPC : errno;
    }
}

void tin_sink_patch(tin_sink *sink, uint64_t position, const void *bytes, size_t size)
{
    tin_sink_flush(sink);
    write_at(sink, position, bytes, size);
}

void tin_sink_flush(tin_sink *sink)
{
    write_at(sink, sink->flushed, sink->buffer, sink->used);
    sink->flushed += sink->used;
    sink->used = 0;
    start_writeback(sink);
}

tin_status tin_sink_status(const tin_sink *sink)
{
    if (!sink->error)
        return TIN_OK;
    tin_output_set_error(sink->output, sink->error);
    return TIN_ERROR_OUTPUT;
}

tin_status tin_sink_close(tin_sink *sink, tin_status status)
{
    if (!sink->buffer)
        return status;
    if (status == TIN_OK)
        tin_sink_flush(sink);
    if (close(sink->file) < 0 && !sink->error)
        sink->error = errno;
    tin_free(sink->buffer);
    sink->buffer = NULL;
    return status != TIN_OK ? status : tin_sink_status(sink);
}

void tin_sink_bytes(tin_sink *sink, const void *bytes, size_t size)
{
    for (size_t done = 0; done < size; done += TIN_SINK_BUFFER_SIZE) {
        const size_t part = size - done < TIN_SINK_BUFFER_SIZE ? size - done : TIN_SINK_BUFFER_SIZE;
        memcpy(tin_sink_claim(sink, part), (const char *)bytes + done, part);
    }
}

static void write_escaped(tin_sink *sink, const char *text, const char *special,
                          const char *const *escapes)
{
    while (*text) {
        const char *found = strchr(special, *text);
        const size_t length = tin_printable_length(text);
        if (found || length == 0)
            tin_sink_text(sink, found ? escapes[found - special] : "_");
        else
            tin_sink_bytes(sink, text, length);
        text += length > 0 ? length : 1;
    }
}

static void write_argument(tin_sink *sink, char conversion, va_list *arguments)
{
    static const char *const xml[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&apos;"};
    static const char *const json[] = {"\\\"", "\\\\"};
    char number[TIN_NUMBER_SIZE];
    if (conversion == 'u')
        tin_sink_bytes(sink, number, tin_format_count(va_arg(*arguments, uint64_t), number));
    else if (conversion == 'g')
        tin_sink_bytes(sink, number, tin_format_exact(va_arg(*arguments, double), number));
    else if (conversion == 'x')
        write_escaped(sink, va_arg(*arguments, const char *), "&<>\"'", xml);
    else if (conversion == 'j')
        write_escaped(sink, va_arg(*arguments, const char *), "\"\\", json);
    else if (conversion == 'l')
        write_escaped(sink, va_arg(*arguments, const char *), "", NULL);
    else
        tin_sink_text(sink, va_arg(*arguments, const char *));
}

void tin_sink_print(tin_sink *sink, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    for (; *format; format++) {
        if (*format == '%')
            write_argument(sink, *++format, &arguments);
        else
            *tin_sink_claim(sink, 1) = *format;
    }
    va_end(arguments);
}
