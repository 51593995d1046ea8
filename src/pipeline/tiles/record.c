#include "pipeline/tiles/record.h"

#include "base/random.h"

static void copy_little_endian(uint8_t *to, const uint8_t *from, size_t size, size_t width)
{
    if (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)
        memcpy(to, from, size);
    else
        for (size_t i = 0; i < size; i++)
            to[i] = from[i ^ (width - 1)];
}

void tin_record_refuse(tin_record *record)
{
    if (record->status == TIN_OK)
        record->status = tin_fail(record->context, TIN_ERROR_INPUT,
                                  "a stored tile is malformed; empty the --work folder");
}

void tin_record_numbers(tin_record *record, void *numbers, size_t size, size_t width)
{
    if (record->is_reading && size > record->bytes.count - record->cursor)
        tin_record_refuse(record);
    if (!record->is_reading && record->status == TIN_OK)
        record->status = TIN_ARRAY_RESERVE(record->context, &record->bytes, record->cursor + size);
    if (record->status != TIN_OK || size == 0)
        return;
    uint8_t *place = record->bytes.items + record->cursor;
    record->cursor += size;
    if (record->is_reading) {
        copy_little_endian(numbers, place, size, width);
    } else {
        copy_little_endian(place, numbers, size, width);
        record->bytes.count = record->cursor;
    }
}

void tin_record_items(tin_record *record, void *items, uint64_t count, size_t size, size_t width)
{
    if (record->is_reading && count > (record->bytes.count - record->cursor) / size)
        tin_record_refuse(record);
    if (record->is_reading && record->status == TIN_OK)
        record->status = tin_resize(record->context, items, count, size);
    void *first;
    memcpy(&first, items, sizeof first);
    if (record->status == TIN_OK)
        tin_record_numbers(record, first, count * size, width);
}

void tin_record_free(tin_record *record)
{
    tin_free(record->bytes.items);
    *record = (tin_record){.context = record->context};
}

tin_status tin_bins_pack(tin_context *context, const uint64_t *counts, size_t size,
                         tin_bin_array *bins)
{
    for (size_t bin = 0; bin < size; bin++)
        if (counts[bin] > 0)
            TIN_TRY(TIN_ARRAY_PUSH(context, bins, (tin_bin){(uint32_t)bin, (uint32_t)counts[bin]}));
    return TIN_OK;
}

void tin_bins_add(const tin_bin_array *bins, uint64_t *counts, size_t size)
{
    for (size_t i = 0; i < bins->count; i++)
        if (bins->items[i].bin < size)
            counts[bins->items[i].bin] += bins->items[i].count;
}

uint64_t tin_digest_word(uint64_t digest, uint64_t word)
{
    return tin_hash((digest ^ word) + 0x9e3779b97f4a7c15U);
}

uint64_t tin_digest_bytes(uint64_t digest, const void *bytes, size_t size)
{
    /* Several chains, so that the processor can overlap them. */
    enum { CHAINS = 4 };
    uint64_t chains[CHAINS] = {0};
    uint64_t words[CHAINS];
    for (size_t at = 0; at < size; at += sizeof words) {
        if (size - at >= sizeof words) {
            memcpy(words, (const char *)bytes + at, sizeof words);
        } else {
            memset(words, 0, sizeof words);
            memcpy(words, (const char *)bytes + at, size - at);
        }
        for (int i = 0; i < CHAINS; i++)
            chains[i] = tin_digest_word(chains[i], words[i]);
    }
    for (int i = 0; i < CHAINS; i++)
        digest = tin_digest_word(digest, chains[i]);
    return tin_digest_word(digest, size);
}
