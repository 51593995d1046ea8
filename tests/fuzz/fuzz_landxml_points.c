#include "fuzz/reading.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static const char *const LAYERS[] = {NULL, "topo", "EG"};
    const tin_read_options options = {.layer = LAYERS[size % TIN_COUNT_OF(LAYERS)]};
    return fuzz_reading("/vsimem/fuzz.xml", tin_is_landxml, &options, bytes, size);
}
