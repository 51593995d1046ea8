/* What a pass keeps of a tile, as little-endian bytes. One function describes a kind of record, and
 * serves for both directions. A failure is remembered, and makes the calls after it do nothing. */
#ifndef TIN_PIPELINE_TILES_RECORD_H
#define TIN_PIPELINE_TILES_RECORD_H

#include "base/memory.h"

/* All zeros but for the context is an empty one to write to. Release it with tin_record_free. */
typedef struct {
    tin_context *context;
    TIN_ARRAY(uint8_t) bytes;
    bool is_reading;
    size_t cursor;
    tin_status status;
} tin_record;

/* Moves `size` bytes, which are numbers of `width` bytes each. */
void tin_record_numbers(tin_record *record, void *numbers, size_t size, size_t width);

/* The same for `count` items on the heap, which reading allocates. `items` is their pointer's
 * address. */
void tin_record_items(tin_record *record, void *items, uint64_t count, size_t size, size_t width);

/* A number or a struct of numbers, all of 8 bytes. */
#define TIN_RECORD_WORDS(record, value) tin_record_numbers((record), (value), sizeof *(value), 8)

/* A TIN_ARRAY, after its count. */
#define TIN_RECORD_ARRAY(record, array, width)                                                \
    do {                                                                                      \
        uint64_t tin_count_ = (array)->count;                                                 \
        TIN_RECORD_WORDS(record, &tin_count_);                                                \
        tin_record_items(record, &(array)->items, tin_count_, sizeof *(array)->items, width); \
        if ((record)->is_reading && (record)->status == TIN_OK)                               \
            (array)->count = (array)->capacity = tin_count_;                                  \
    } while (0)

/* For content that cannot be right, though its checksum is. */
void tin_record_refuse(tin_record *record);

void tin_record_free(tin_record *record);

/* The bins of a histogram that are not empty. */
typedef struct {
    uint32_t bin, count;
} tin_bin;

typedef TIN_ARRAY(tin_bin) tin_bin_array;

tin_status tin_bins_pack(tin_context *context, const uint64_t *counts, size_t size,
                         tin_bin_array *bins);

/* Adds them to `counts`. Those past `size` are left out. */
void tin_bins_add(const tin_bin_array *bins, uint64_t *counts, size_t size);

/* Fingerprints: each returns the one before with something mixed in. */
uint64_t tin_digest_word(uint64_t digest, uint64_t word);
uint64_t tin_digest_bytes(uint64_t digest, const void *bytes, size_t size);

#define TIN_DIGEST(digest, value) tin_digest_bytes((digest), (value), sizeof *(value))

#endif
