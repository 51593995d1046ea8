/* Orders of points in which neighbours in the list are neighbours in the plan. */
#ifndef TIN_GEOM_SORT_H
#define TIN_GEOM_SORT_H

#include "base/random.h"
#include "geom/point.h"

/* Sorts fewer than 2^32 finite points along a Hilbert curve, which is refined wherever they
 * cluster. The order depends on the positions alone, and equal positions end up side by side. z is
 * only carried along, so it may hold an index. */
tin_status tin_spatial_sort(tin_context *context, tin_point *points, size_t count);

/* Biased randomised insertion order (Amenta, Choi and Rote): sorted points are inserted in rounds,
 * from the highest down to 0, each a random sample eight times the size of the one before. */
enum { TIN_BRIO_ROUNDS = 10 };

static inline int tin_brio_round(size_t index)
{
    const uint64_t highest = UINT64_C(1) << (3 * (TIN_BRIO_ROUNDS - 1));
    return __builtin_ctzll(tin_hash(index + 1) | highest) / 3;
}

/* Fills `order` with 0 to count - 1, round by round. Rounds run in alternate directions, so that
 * each starts where the last one ended. */
void tin_brio_order(uint32_t *order, size_t count);

#endif
