#include "geom/sort.h"

#include "geom/box.h"
#include "geom/predicates.h"

enum {
    AXIS_BITS = 16,
    STEP_BITS = 4, /* of each axis, for one table look-up */
    STEP_MASK = (1 << STEP_BITS) - 1,
    DIGIT_BITS = 8,
    DIGITS = 2 * AXIS_BITS / DIGIT_BITS,
    BUCKETS = 1 << DIGIT_BITS,
    SHORT_RUN = 24
};

typedef struct {
    uint32_t key, index;
} keyed;

typedef struct {
    size_t first, count;
} run;

typedef struct {
    /* From a state and a step's x and y bits to the curve's bits and the next state. */
    uint16_t steps[4 << (2 * STEP_BITS)];
    keyed *keys;
    void *spare; /* keys while they are sorted, then points */
    TIN_ARRAY(run) runs;
} sorter;

/* A state says whether the square is mirrored in its diagonal (bit 0) and turned round (bit 1). */
static uint16_t follow_curve(unsigned state, unsigned x, unsigned y)
{
    unsigned along = 0;
    for (int bit = STEP_BITS - 1; bit >= 0; bit--) {
        const unsigned right = (((state & 1 ? y : x) >> bit) ^ (state >> 1)) & 1;
        const unsigned up = (((state & 1 ? x : y) >> bit) ^ (state >> 1)) & 1;
        along = along << 2 | ((3 * right) ^ up);
        if (!up)
            state ^= right ? 3 : 1;
    }
    return (uint16_t)(along << 2 | state);
}

static uint32_t hilbert_key(const sorter *sort, uint32_t x, uint32_t y)
{
    uint32_t key = 0;
    uint32_t state = 0;
    for (int shift = AXIS_BITS - STEP_BITS; shift >= 0; shift -= STEP_BITS) {
        const uint32_t cell = ((x >> shift) & STEP_MASK) << STEP_BITS | ((y >> shift) & STEP_MASK);
        const uint32_t step = sort->steps[state << (2 * STEP_BITS) | cell];
        key = key << (2 * STEP_BITS) | step >> 2;
        state = step & 3;
    }
    return key;
}

static uint32_t digit_of(uint32_t key, int digit)
{
    return (key >> (digit * DIGIT_BITS)) & (BUCKETS - 1);
}

/* The passes are even in number, so the result is back in `keys`. */
static void radix_sort(keyed *keys, keyed *spare, size_t count)
{
    uint32_t starts[DIGITS][BUCKETS] = {{0}};
    for (size_t i = 0; i < count; i++)
        for (int digit = 0; digit < DIGITS; digit++)
            starts[digit][digit_of(keys[i].key, digit)]++;
    for (int digit = 0; digit < DIGITS; digit++) {
        uint32_t total = 0;
        for (int bucket = 0; bucket < BUCKETS; bucket++) {
            total += starts[digit][bucket];
            starts[digit][bucket] = total - starts[digit][bucket];
        }
        const keyed *from = digit % 2 ? spare : keys;
        keyed *to = digit % 2 ? keys : spare;
        for (size_t i = 0; i < count; i++)
            to[starts[digit][digit_of(from[i].key, digit)]++] = from[i];
    }
}

static void sort_by_position(tin_point *points, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        const tin_point point = points[i];
        size_t place = i;
        for (; place > 0 && tin_position_precedes(&point, &points[place - 1]); place--)
            points[place] = points[place - 1];
        points[place] = point;
    }
}

/* Sorts a run on a curve over its own box, and queues the long runs that still share a key. */
static tin_status sort_run(tin_context *context, sorter *sort, tin_point *all, run part)
{
    tin_point *points = all + part.first;
    const tin_box box = tin_box_of(points, part.count);
    const double scale = ((1 << AXIS_BITS) - 1) / tin_box_size(&box);
    if (!(scale > 0 && scale < INFINITY))
        return TIN_OK;
    keyed *keys = sort->keys;
    for (size_t i = 0; i < part.count; i++)
        keys[i] = (keyed){hilbert_key(sort, (uint32_t)((points[i].x - box.west) * scale),
                                      (uint32_t)((points[i].y - box.south) * scale)),
                          (uint32_t)i};
    radix_sort(keys, sort->spare, part.count);
    tin_point *sorted = sort->spare;
    for (size_t i = 0; i < part.count; i++)
        sorted[i] = points[keys[i].index];
    memcpy(points, sorted, part.count * sizeof *points);

    for (size_t first = 0, end = 1; first < part.count; first = end++) {
        while (end < part.count && keys[end].key == keys[first].key)
            end++;
        if (end - first <= SHORT_RUN)
            sort_by_position(points + first, end - first);
        else
            TIN_TRY(TIN_ARRAY_PUSH(context, &sort->runs, (run){part.first + first, end - first}));
    }
    return TIN_OK;
}

static tin_status sort_all(tin_context *context, sorter *sort, tin_point *points, size_t count)
{
    for (unsigned i = 0; i < TIN_COUNT_OF(sort->steps); i++)
        sort->steps[i] =
            follow_curve(i >> (2 * STEP_BITS), (i >> STEP_BITS) & STEP_MASK, i & STEP_MASK);
    TIN_TRY(tin_resize(context, &sort->keys, count, sizeof *sort->keys));
    TIN_TRY(tin_resize(context, &sort->spare, count, sizeof *points));
    TIN_TRY(sort_run(context, sort, points, (run){0, count}));
    while (sort->runs.count > 0) {
        TIN_TRY(tin_check_cancel(context));
        TIN_TRY(sort_run(context, sort, points, sort->runs.items[--sort->runs.count]));
    }
    return TIN_OK;
}

tin_status tin_spatial_sort(tin_context *context, tin_point *points, size_t count)
{
    if (count <= SHORT_RUN) {
        sort_by_position(points, count);
        return TIN_OK;
    }
    sorter sort = {0};
    const tin_status status = sort_all(context, &sort, points, count);
    tin_free(sort.keys);
    tin_free(sort.spare);
    tin_free(sort.runs.items);
    return status;
}

void tin_brio_order(uint32_t *order, size_t count)
{
    size_t sizes[TIN_BRIO_ROUNDS] = {0};
    for (size_t i = 0; i < count; i++)
        sizes[tin_brio_round(i)]++;
    size_t next[TIN_BRIO_ROUNDS];
    size_t start = 0;
    for (int round = TIN_BRIO_ROUNDS - 1; round >= 0; round--) {
        next[round] = round % 2 ? start + sizes[round] : start;
        start += sizes[round];
    }
    for (size_t i = 0; i < count; i++) {
        const int round = tin_brio_round(i);
        order[round % 2 ? --next[round] : next[round]++] = (uint32_t)i;
    }
}
