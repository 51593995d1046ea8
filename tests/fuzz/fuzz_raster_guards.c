#include "fuzz/reading.h"
#include "io/read/raster_guards.h"

static const char PATH[] = "/vsimem/fuzz.dem";

static bool is_guarded(const tin_text_stream *stream)
{
    if (!(tin_netcdf_least_size(PATH) >= 0))
        abort();
    return tin_is_usgs_dem_in_lines(stream) ||
           (tin_is_ascii_grid(stream) && !tin_text_is_binary(stream));
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    return fuzz_reading(PATH, is_guarded, &(tin_read_options){.crs = "none"}, bytes, size);
}
