#include "fuzz/reading.h"

static bool is_json_text(const tin_text_stream *stream)
{
    return tin_is_json_array(stream) && !tin_text_is_binary(stream);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const tin_read_options options = {.heights_optional = size % 2};
    return fuzz_reading("/vsimem/fuzz.json", is_json_text, &options, bytes, size);
}
