/* Walks the header of a classic netCDF file: dimensions, attributes, then variables. */
#include "io/read/raster_guards.h"

enum { MAX_ENTRIES = 1 << 16, WORD = 4, TYPE_COUNT = 12 };

typedef struct {
    VSILFILE *file;
    size_t count_size, offset_size; /* in bytes, by version */
    bool is_lost;
    long entries;
} netcdf_header;

static uint64_t take(netcdf_header *header, size_t size)
{
    unsigned char bytes[8] = {0};
    header->is_lost = header->is_lost || VSIFReadL(bytes, 1, size, header->file) != size;
    uint64_t value = 0;
    for (size_t i = 0; i < size; i++)
        value = value << 8 | bytes[i];
    return value;
}

static uint64_t take_count(netcdf_header *header)
{
    return take(header, header->count_size);
}

/* A count, then that many values, padded to a word. */
static void skip_values(netcdf_header *header, uint64_t size)
{
    const uint64_t count = take_count(header);
    header->is_lost =
        header->is_lost || count > INT32_MAX ||
        VSIFSeekL(header->file, VSIFTellL(header->file) + (count * size + WORD - 1) / WORD * WORD,
                  SEEK_SET) != 0;
}

static uint64_t start_list(netcdf_header *header)
{
    (void)take(header, WORD);
    return take_count(header);
}

static bool goes_on(netcdf_header *header, uint64_t index, uint64_t count)
{
    header->is_lost = header->is_lost || ++header->entries > MAX_ENTRIES;
    return index < count && !header->is_lost;
}

static void skip_attributes(netcdf_header *header)
{
    static const uint64_t SIZES[TYPE_COUNT] = {0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};
    const uint64_t count = start_list(header);
    for (uint64_t i = 0; goes_on(header, i, count); i++) {
        skip_values(header, 1);
        skip_values(header, SIZES[take(header, WORD) % TYPE_COUNT]);
    }
}

/* The one of length 0, along which records are appended. */
static uint64_t find_record_dimension(netcdf_header *header)
{
    uint64_t found = UINT64_MAX;
    const uint64_t count = start_list(header);
    for (uint64_t i = 0; goes_on(header, i, count); i++) {
        skip_values(header, 1);
        found = take_count(header) == 0 ? i : found;
    }
    return found;
}

static double least_size(netcdf_header *header)
{
    const uint64_t records = take_count(header);
    const uint64_t record_dimension = find_record_dimension(header);
    skip_attributes(header);
    double fixed_end = 0;
    double records_start = INFINITY;
    double record_size = 0;
    const uint64_t count = start_list(header);
    for (uint64_t i = 0; goes_on(header, i, count); i++) {
        skip_values(header, 1);
        bool is_recorded = false;
        const uint64_t dimensions = take_count(header);
        for (uint64_t j = 0; goes_on(header, j, dimensions); j++)
            is_recorded |= take_count(header) == record_dimension;
        skip_attributes(header);
        (void)take(header, WORD);
        const double size = (double)take_count(header) - (WORD - 1); /* less any padding */
        const double start = (double)take(header, header->offset_size);
        if (is_recorded) {
            records_start = fmin(records_start, start);
            record_size += size;
        } else {
            fixed_end = fmax(fixed_end, start + size);
        }
    }
    const bool has_records = record_size > 0 && records > 0 && records < INT32_MAX;
    if (header->is_lost)
        return 0;
    return has_records ? records_start + (double)records * record_size : fixed_end;
}

double tin_netcdf_least_size(const char *source)
{
    netcdf_header header = {.file = VSIFOpenL(source, "rb")};
    if (!header.file)
        return 0;
    const bool is_classic = take(&header, 3) == ('C' << 16 | 'D' << 8 | 'F');
    const uint64_t version = take(&header, 1);
    header.count_size = version == 5 ? 8 : 4;
    header.offset_size = version == 1 ? 4 : 8;
    const double size = is_classic ? least_size(&header) : 0;
    (void)VSIFCloseL(header.file);
    return size;
}
