#include "io/read/text_stream.h"

#include <errno.h>

#include <cpl_string.h>

#include "io/text.h"

enum { BLOCK_SIZE = 1 << 16, WINDOW_SIZE = 3 * TIN_MAX_LINE, MAX_GROWTH = 3, PROBE_SIZE = 512 };

typedef struct {
    const char *name, *iconv_name;
    size_t unit_size;
    const char *mark;
    size_t mark_size;
} text_encoding;

enum { UTF_32LE, UTF_32BE, UTF_16LE, UTF_16BE, UTF_8, WINDOWS };

/* Only a header's names depend on the code page, so one stands for them all. */
static const text_encoding ENCODINGS[] = {
    [UTF_32LE] = {"UTF-32", "UTF-32LE", 4, "\xff\xfe\0\0", 4},
    [UTF_32BE] = {"UTF-32", "UTF-32BE", 4, "\0\0\xfe\xff", 4},
    [UTF_16LE] = {"UTF-16", "UTF-16LE", 2, "\xff\xfe", 2},
    [UTF_16BE] = {"UTF-16", "UTF-16BE", 2, "\xfe\xff", 2},
    [UTF_8] = {"UTF-8", NULL, 1, "\xef\xbb\xbf", 3},
    [WINDOWS] = {"a code page", "WINDOWS-1252", 1, NULL, 0},
};

static const text_encoding *find_encoding(const char *bytes, size_t size)
{
    for (const text_encoding *known = ENCODINGS; known->mark; known++)
        if (size >= known->mark_size && memcmp(bytes, known->mark, known->mark_size) == 0)
            return known;
    /* Digits in UTF-16 have a zero in every other byte. */
    const size_t probe = size < PROBE_SIZE ? size : PROBE_SIZE;
    size_t zeros[2] = {0};
    for (size_t i = 0; i < probe; i++)
        zeros[i % 2] += bytes[i] == '\0';
    for (int odd = 0; odd < 2; odd++)
        if (zeros[odd] > probe / 4 && zeros[1 - odd] <= probe / 64)
            return &ENCODINGS[odd ? UTF_16LE : UTF_16BE];
    /* The block may end inside a character. */
    if (size == BLOCK_SIZE)
        while (size > 0 && (bytes[size - 1] & 0x80))
            size--;
    return &ENCODINGS[CPLIsUTF8(bytes, (int)size) ? UTF_8 : WINDOWS];
}

static tin_status read_block(tin_text_stream *stream)
{
    TIN_TRY(TIN_ARRAY_RESERVE(stream->context, &stream->raw, stream->raw.count + BLOCK_SIZE));
    const size_t size =
        VSIFReadL(stream->raw.items + stream->raw.count, 1, BLOCK_SIZE, stream->file);
    stream->raw.count += size;
    stream->is_exhausted = size < BLOCK_SIZE;
    if (stream->gdal->failed)
        return tin_fail(stream->context, TIN_ERROR_INPUT,
                        "%s: it cannot be read to its end, so it is truncated or damaged; get it "
                        "again",
                        stream->path);
    return TIN_OK;
}

/* Of UTF-16. Several times faster than iconv, and most blocks hold nothing else. */
static void narrow_ascii(const tin_text_stream *stream, char **from, size_t *left, char **to)
{
    const char *low = *from + stream->is_big_endian;
    const char *high = *from + !stream->is_big_endian;
    const size_t count = *left / 2;
    char *narrow = *to;
    int foreign = 0;
    for (size_t i = 0; i < count; i++) {
        narrow[i] = low[2 * i];
        foreign |= (low[2 * i] & 0x80) | high[2 * i];
    }
    if (foreign)
        return;
    *from += 2 * count;
    *left -= 2 * count;
    *to += count;
}

/* What is no character becomes a question mark; the start of one waits for the next block. */
static void convert(tin_text_stream *stream, char **from, size_t *left, char **to)
{
    if (stream->unit_size == 2)
        narrow_ascii(stream, from, left, to);
    size_t room = MAX_GROWTH * *left;
    while (iconv(stream->converter, from, left, to, &room) == (size_t)-1 &&
           (errno == EILSEQ || stream->is_exhausted)) {
        const size_t skipped = *left < stream->unit_size ? *left : stream->unit_size;
        *from += skipped;
        *left -= skipped;
        *(*to)++ = '?';
        room--;
    }
}

static tin_status decode_block(tin_text_stream *stream)
{
    char *from = stream->raw.items;
    size_t left = stream->raw.count;
    TIN_TRY(TIN_ARRAY_RESERVE(stream->context, &stream->text,
                              stream->text.count + MAX_GROWTH * left + 1));
    char *to = stream->text.items + stream->text.count;
    if (stream->converter) {
        convert(stream, &from, &left, &to);
        memmove(stream->raw.items, from, left);
        stream->raw.count = left;
    } else {
        memcpy(to, from, left);
        to += left;
        stream->raw.count = 0;
    }
    *to = '\0';
    stream->text.count = (size_t)(to - stream->text.items);
    stream->at = stream->text.items;
    stream->end = to;
    return TIN_OK;
}

tin_status tin_text_refill(tin_text_stream *stream)
{
    stream->text.count = (size_t)(stream->end - stream->at);
    memmove(stream->text.items, stream->at, stream->text.count + 1);
    stream->at = stream->text.items;
    stream->end = stream->at + stream->text.count;
    while (!stream->is_exhausted && stream->text.count < WINDOW_SIZE) {
        TIN_TRY(read_block(stream));
        TIN_TRY(decode_block(stream));
    }
    return tin_check_cancel(stream->context);
}

tin_status tin_text_open(tin_context *context, const char *path, const char *source,
                         const tin_gdal_scope *gdal, tin_text_stream *stream)
{
    *stream = (tin_text_stream){
        .context = context, .path = path, .gdal = gdal, .file = VSIFOpenL(source, "rb")};
    if (!stream->file)
        return tin_fail(context, TIN_ERROR_INPUT, "%s: cannot open it; check the path", path);
    TIN_TRY(read_block(stream));
    const text_encoding *encoding = find_encoding(stream->raw.items, stream->raw.count);
    stream->encoding = encoding->name;
    stream->unit_size = encoding->unit_size;
    stream->is_big_endian = encoding == &ENCODINGS[UTF_16BE] || encoding == &ENCODINGS[UTF_32BE];
    if (encoding->iconv_name) {
        iconv_t converter = iconv_open("UTF-8", encoding->iconv_name);
        if ((intptr_t)converter == -1)
            return tin_fail(context, TIN_ERROR_INPUT,
                            "%s: this system cannot decode %s; save it as UTF-8", path,
                            encoding->iconv_name);
        stream->converter = converter;
    }
    TIN_TRY(decode_block(stream));
    while (strncmp(stream->at, ENCODINGS[UTF_8].mark, ENCODINGS[UTF_8].mark_size) == 0)
        stream->at += ENCODINGS[UTF_8].mark_size;
    return TIN_OK;
}

void tin_text_close(tin_text_stream *stream)
{
    if (stream->file)
        (void)VSIFCloseL(stream->file);
    if (stream->converter)
        (void)iconv_close(stream->converter);
    tin_free(stream->raw.items);
    tin_free(stream->text.items);
    *stream = (tin_text_stream){0};
}

bool tin_text_is_binary(const tin_text_stream *stream)
{
    /* Old programs pad the end with NUL or Ctrl-Z. */
    const char *end = stream->end;
    while (end > stream->at && (end[-1] == '\0' || end[-1] == '\x1a'))
        end--;
    const ptrdiff_t probe = end - stream->at < PROBE_SIZE ? end - stream->at : PROBE_SIZE;
    ptrdiff_t controls = 0;
    for (const char *at = stream->at; at < stream->at + probe; at++)
        controls += (unsigned char)*at < ' ' && !tin_is_space(*at);
    return controls > 1 + probe / 64 || (probe == 0 && stream->end > stream->at);
}
