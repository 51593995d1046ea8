#include "fuzz/reading.h"
#include "io/read/column_names.h"

static bool is_text(const tin_text_stream *stream)
{
    return !tin_text_is_binary(stream);
}

static void parse_as_columns_option(const uint8_t *bytes, size_t size)
{
    char text[24] = "";
    memcpy(text, bytes, size < sizeof text ? size : sizeof text - 1);
    tin_context *context = tin_context_create();
    tin_column_request request;
    if (tin_column_request_parse(context, text, &request) == TIN_OK &&
        request.column[TIN_AXIS_X] < 0 && !request.name[TIN_AXIS_X].start)
        abort();
    tin_context_free(context);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    /* Without a CRS, which would cost far more than the parsing. */
    static const tin_read_options OPTIONS[] = {
        {.crs = "none", .heights_optional = true},
        {.crs = "none", .columns = "pnezd"},
        {.crs = "none", .columns = "E,N,4"},
        {.crs = "none", .columns = "2,1", .heights_optional = true},
    };
    static const char PATH[] = "/vsimem/fuzz.xyz";
    parse_as_columns_option(bytes, size);
    fuzz_reading(PATH, is_text, &(tin_read_options){.crs = "none"}, bytes, size);
    return fuzz_reading(PATH, is_text, &OPTIONS[size % TIN_COUNT_OF(OPTIONS)], bytes, size);
}
