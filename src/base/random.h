/* Seeded random numbers (SplitMix64), the same on every platform. */
#ifndef TIN_BASE_RANDOM_H
#define TIN_BASE_RANDOM_H

#include <stdint.h>

typedef struct {
    uint64_t state; /* any seed */
} tin_random;

static inline uint64_t tin_hash(uint64_t value)
{
    value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9U;
    value = (value ^ (value >> 27)) * 0x94d049bb133111ebU;
    return value ^ (value >> 31);
}

static inline uint64_t tin_random_next(tin_random *random)
{
    random->state += 0x9e3779b97f4a7c15U;
    return tin_hash(random->state);
}

/* From 0 to limit - 1. */
static inline uint64_t tin_random_below(tin_random *random, uint64_t limit)
{
    return tin_random_next(random) % limit;
}

/* From 0 up to 1. */
static inline double tin_random_unit(tin_random *random)
{
    return (double)(tin_random_next(random) >> 11) * 0x1p-53;
}

#endif
