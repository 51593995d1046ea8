/* Finds, to within one percent, where a given number of many non-negative values begins. */
#ifndef TIN_SELECT_RANKING_H
#define TIN_SELECT_RANKING_H

#include <stdint.h>
#include <string.h>

/* A float's exponent and leading bits are its bin. The last bin is infinity's. */
enum { TIN_RANK_SHIFT = 17, TIN_RANK_BINS = (0x7f800000 >> TIN_RANK_SHIFT) + 1 };

typedef struct {
    uint32_t counts[TIN_RANK_BINS];
} tin_ranking;

/* Anything negative or NaN goes with infinity. */
static inline uint32_t tin_rank_bin(float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits >> TIN_RANK_SHIFT < TIN_RANK_BINS ? bits >> TIN_RANK_SHIFT : TIN_RANK_BINS - 1;
}

/* The least value in a bin. */
static inline float tin_rank_floor(uint32_t bin)
{
    const uint32_t bits = bin << TIN_RANK_SHIFT;
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

#endif
