/* A radix selection over an 80-bit rank: 32 bits of significance, then 48 of dither. Tallies from
 * several windows simply add up. */
#include "select/vip.h"

enum { DIGIT_BITS = 16, SIGNIFICANCE_DIGITS = 2, DITHER_DIGITS = 3, POSITION_BITS = 24 };

static const uint32_t INFINITY_BITS = 0x7f800000U;

/* Floats that are not negative have the same order as their bits, and NaN comes after them. */
static uint32_t bits_of(float significance)
{
    uint32_t bits;
    memcpy(&bits, &significance, sizeof bits);
    return bits;
}

/* A position's bits in reverse order, with a zero between each two. */
static uint64_t reverse_and_spread(uint32_t position)
{
    static const uint8_t NIBBLES[16] = {0x00, 0x40, 0x10, 0x50, 0x04, 0x44, 0x14, 0x54,
                                        0x01, 0x41, 0x11, 0x51, 0x05, 0x45, 0x15, 0x55};
    uint64_t bits = 0;
    for (int shift = 0; shift < POSITION_BITS; shift += 4)
        bits = bits << 8 | NIBBLES[(position >> shift) & 15];
    return bits;
}

/* Bayer's matrix: the cells above any value make an even pattern, and no two have the same. */
static uint64_t dither_at(const tin_grid *grid, int32_t column, int32_t row)
{
    const uint32_t x = (uint32_t)(grid->first_column + column);
    const uint32_t y = (uint32_t)(grid->first_row + row);
    return reverse_and_spread(x ^ y) << 1 | reverse_and_spread(y);
}

/* How far the next digit is shifted within its half of the rank. */
static int next_shift(const tin_vip_threshold *threshold)
{
    const int end =
        SIGNIFICANCE_DIGITS + (threshold->digits < SIGNIFICANCE_DIGITS ? 0 : DITHER_DIGITS);
    return DIGIT_BITS * (end - 1 - threshold->digits);
}

void tin_vip_tally(const tin_grid *grid, const float *significance,
                   const tin_vip_threshold *threshold, uint64_t tally[TIN_VIP_TALLY_SIZE])
{
    const int shift = next_shift(threshold);
    const bool by_dither = threshold->digits >= SIGNIFICANCE_DIGITS;
    const uint64_t known = by_dither ? threshold->dither : threshold->significance;
    const uint32_t tied = threshold->significance;
    const int32_t width = grid->width;
    for (int32_t row = 0; row < grid->height; row++) {
        const float *values = significance + tin_grid_index(grid, 0, row);
        for (int32_t column = 0; column < width; column++) {
            const uint32_t bits = bits_of(values[column]);
            if (by_dither ? bits != tied : bits > INFINITY_BITS)
                continue;
            const uint64_t rank = by_dither ? dither_at(grid, column, row) : bits;
            const uint64_t digit = (rank ^ known) >> shift;
            if (digit < TIN_VIP_TALLY_SIZE)
                tally[digit]++;
        }
    }
}

bool tin_vip_narrow(tin_vip_threshold *threshold, const uint64_t tally[TIN_VIP_TALLY_SIZE])
{
    uint32_t digit = TIN_VIP_TALLY_SIZE - 1;
    if (threshold->wanted == 0) {
        threshold->significance = UINT32_MAX;
        return true;
    }
    for (; digit > 0 && tally[digit] < threshold->wanted; digit--)
        threshold->wanted -= tally[digit];
    if (threshold->digits < SIGNIFICANCE_DIGITS)
        threshold->significance |= digit << next_shift(threshold);
    else
        threshold->dither |= (uint64_t)digit << next_shift(threshold);
    threshold->digits++;
    return tally[digit] <= threshold->wanted ||
           threshold->digits == SIGNIFICANCE_DIGITS + DITHER_DIGITS;
}

tin_status tin_vip_take(tin_context *context, const tin_grid *grid, const float *significance,
                        const tin_vip_threshold *threshold, tin_point_array *vertices)
{
    const uint32_t least = threshold->significance;
    for (int32_t row = 0; row < grid->height; row++) {
        const float *values = significance + tin_grid_index(grid, 0, row);
        for (int32_t column = 0; column < grid->width; column++) {
            const uint32_t bits = bits_of(values[column]);
            if (bits < least || bits > INFINITY_BITS ||
                (bits == least && dither_at(grid, column, row) < threshold->dither))
                continue;
            TIN_TRY(TIN_ARRAY_PUSH(context, vertices, tin_grid_point(grid, column, row)));
        }
        if (vertices->count > TIN_MAX_VERTICES)
            return tin_fail(context, TIN_ERROR_LIMIT,
                            "one mesh holds at most %d vertices; ask for fewer, or use --tile",
                            TIN_MAX_VERTICES);
    }
    return TIN_OK;
}
