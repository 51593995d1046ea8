#include "io/read/raster_guards.h"

enum { RECORD_SIZE = 1024, LEAST_HEADER = 864, PATTERN_PLACE = 150, FIELD_SIZE = 6 };

/* Many short lines are no records, and would fill the memory with padding. */
enum { MAX_GROWTH = 16 };

/* GDAL's own test: a regular pattern of heights, and a known code for the ground's system. */
bool tin_is_usgs_dem_in_lines(const tin_text_stream *stream)
{
    const size_t length = strcspn(stream->at, "\r\n");
    const char *pattern = stream->at + PATTERN_PLACE;
    return stream->unit_size == 1 && length >= LEAST_HEADER && length <= RECORD_SIZE &&
           stream->at[length] != '\0' && memcmp(pattern, "     1     ", 2 * FIELD_SIZE - 1) == 0 &&
           strchr("0123", pattern[2 * FIELD_SIZE - 1]);
}

/* Leaves the copy empty if the lines are no records. */
static tin_status pad_records(tin_context *context, tin_text_stream *stream, tin_mended_file *copy)
{
    for (size_t size = 0; stream->at < stream->end || !stream->is_exhausted;) {
        TIN_TRY(tin_text_fill(stream));
        const size_t length = strcspn(stream->at, "\r\n");
        size += length + 1;
        if (length > TIN_MAX_LINE || copy->bytes.count > MAX_GROWTH * size) {
            tin_mended_free(copy);
            return TIN_OK;
        }
        TIN_TRY(tin_mended_append(context, copy, stream->at, length,
                                  (length + RECORD_SIZE - 1) / RECORD_SIZE * RECORD_SIZE));
        stream->at += length + (stream->at + length < stream->end);
    }
    return TIN_OK;
}

tin_status tin_usgs_dem_open(tin_opening *opening, tin_text_stream *stream)
{
    static const char *const DRIVERS[] = {"USGSDEM", NULL};
    tin_reader *reader = opening->reader;
    TIN_TRY(pad_records(opening->context, stream, &reader->mended));
    tin_gdal_register();
    if (reader->mended.bytes.count > 0)
        reader->raster.dataset =
            GDALOpenEx(tin_mended_show(&reader->mended, NULL), GDAL_OF_RASTER, DRIVERS, NULL, NULL);
    if (!reader->raster.dataset)
        tin_mended_free(&reader->mended);
    return TIN_OK;
}
