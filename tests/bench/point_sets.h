/* The points that the Delaunay benchmark gives to both programs. Also C++. */
#ifndef TIN_BENCH_POINT_SETS_H
#define TIN_BENCH_POINT_SETS_H

#include <math.h>
#include <stddef.h>
#include <string.h>
#include <time.h>

#include "base/random.h"

/* "uniform" in a square; "clustered" in 50 Gaussian blobs whose widths differ a thousandfold; or
 * "lattice", row by row. Call it with one generator for index 0, 1, 2... */
static inline void make_point(const char *kind, size_t index, size_t count, tin_random *random,
                              double *x, double *y)
{
    const size_t side = (size_t)ceil(sqrt((double)count));
    if (strcmp(kind, "lattice") == 0) {
        const size_t row = index / side;
        *x = (double)(index % side);
        *y = (double)row;
    } else if (strcmp(kind, "clustered") == 0) {
        tin_random blob = {tin_hash(1 + tin_random_below(random, 50))};
        const double width = 30 * pow(1000, -tin_random_unit(&blob));
        const double radius = width * sqrt(-2 * log(1 - tin_random_unit(random)));
        const double angle = 2 * M_PI * tin_random_unit(random);
        *x = 1000 * tin_random_unit(&blob) + radius * cos(angle);
        *y = 1000 * tin_random_unit(&blob) + radius * sin(angle);
    } else {
        *x = 1000 * tin_random_unit(random);
        *y = 1000 * tin_random_unit(random);
    }
}

/* User and system time, so that other programs' load counts for little. */
static inline double processor_seconds(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

#endif
