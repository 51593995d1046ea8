/* The body of the targets for terrains: what is read is usable, and what is not is explained. */
#ifndef TIN_TESTS_FUZZ_READING_H
#define TIN_TESTS_FUZZ_READING_H

#include <stdlib.h>

#include "fuzz/fuzz.h"
#include "io/read/points.h"

static inline void check_terrain(tin_context *context, tin_reader *reader, bool needs_heights)
{
    const tin_source_info *info = tin_reader_info(reader);
    tin_height_summary heights;
    if (info->is_raster) {
        (void)tin_reader_summarize(context, reader, &heights);
        return;
    }
    const tin_point_array points = tin_reader_take_points(reader);
    if (points.count == 0 || points.count != info->point_count)
        abort();
    for (size_t i = 0; i < points.count; i++)
        if (!isfinite(points.items[i].x + points.items[i].y) ||
            (needs_heights && !isfinite(points.items[i].z)))
            abort();
    tin_free(points.items);
}

/* Whether the input is for the parser in question; others would only exercise GDAL. */
typedef bool (*input_filter)(const tin_text_stream *stream);

static inline bool passes(tin_context *context, const char *path, input_filter filter)
{
    const tin_gdal_scope quiet = {0};
    tin_text_stream stream;
    const bool result =
        tin_text_open(context, path, path, &quiet, &stream) == TIN_OK && filter(&stream);
    tin_text_close(&stream);
    return result;
}

/* `path` is in /vsimem/. */
static inline int fuzz_reading(const char *path, input_filter filter,
                               const tin_read_options *options, const uint8_t *bytes, size_t size)
{
    VSIFCloseL(VSIFileFromMemBuffer(path, (GByte *)bytes, size, false));
    tin_context *context = tin_context_create();
    tin_reader *reader = NULL;
    if (passes(context, path, filter)) {
        const tin_status status = tin_reader_open(context, path, options, &reader);
        if (status == TIN_OK)
            check_terrain(context, reader, !options->heights_optional);
        else if (status != TIN_ERROR_USAGE &&
                 strncmp(tin_context_error(context), path, strlen(path)) != 0)
            abort();
    }
    tin_reader_close(reader);
    tin_context_free(context);
    VSIUnlink(path);
    return 0;
}

#endif
