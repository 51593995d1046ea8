/* The scan kernels in plain C: each lane operation is a loop. */
#include "terrain/scan.h"

#define LANES_FUNCTION static
#define LANES_INLINE static inline __attribute__((always_inline))

typedef struct {
    float lane[8];
} float8;

typedef struct {
    double lane[4];
} double4;

#define EACH_LANE(type, count, value) \
    type result;                      \
    for (int i = 0; i < (count); i++) \
        result.lane[i] = (value);     \
    return result

/* clang-format off */
LANES_INLINE float8 f8_all(float value) { EACH_LANE(float8, 8, value); }
LANES_INLINE float8 f8_load(const float *from) { EACH_LANE(float8, 8, from[i]); }
LANES_INLINE float8 f8_load_doubles(const double *from) { EACH_LANE(float8, 8, (float)from[i]); }
LANES_INLINE float8 f8_add(float8 a, float8 b) { EACH_LANE(float8, 8, a.lane[i] + b.lane[i]); }
LANES_INLINE float8 f8_sub(float8 a, float8 b) { EACH_LANE(float8, 8, a.lane[i] - b.lane[i]); }
LANES_INLINE float8 f8_mul(float8 a, float8 b) { EACH_LANE(float8, 8, a.lane[i] * b.lane[i]); }

LANES_INLINE double4 d4_all(double value) { EACH_LANE(double4, 4, value); }
LANES_INLINE double4 d4_load(const double *from) { EACH_LANE(double4, 4, from[i]); }
LANES_INLINE double4 d4_load_floats(const float *from) { EACH_LANE(double4, 4, from[i]); }
LANES_INLINE double4 d4_add(double4 a, double4 b) { EACH_LANE(double4, 4, a.lane[i] + b.lane[i]); }
LANES_INLINE double4 d4_sub(double4 a, double4 b) { EACH_LANE(double4, 4, a.lane[i] - b.lane[i]); }
LANES_INLINE double4 d4_mul(double4 a, double4 b) { EACH_LANE(double4, 4, a.lane[i] * b.lane[i]); }
LANES_INLINE double4 d4_abs(double4 a) { EACH_LANE(double4, 4, fabs(a.lane[i])); }
/* clang-format on */

/* b where a is NaN. */
LANES_INLINE float8 f8_max(float8 a, float8 b)
{
    EACH_LANE(float8, 8, a.lane[i] > b.lane[i] ? a.lane[i] : b.lane[i]);
}

/* Negative where either is. Neither may be zero or NaN. */
LANES_INLINE float8 f8_either_negative(float8 a, float8 b)
{
    EACH_LANE(float8, 8, a.lane[i] < b.lane[i] ? a.lane[i] : b.lane[i]);
}

/* The test may not be minus zero or NaN. */
LANES_INLINE float8 f8_where_negative(float8 test, float8 then, float8 otherwise)
{
    EACH_LANE(float8, 8, test.lane[i] < 0 ? then.lane[i] : otherwise.lane[i]);
}

LANES_INLINE float f8_total(float8 a)
{
    const float *v = a.lane;
    return ((v[0] + v[4]) + (v[2] + v[6])) + ((v[1] + v[5]) + (v[3] + v[7]));
}

LANES_INLINE float f8_largest(float8 a)
{
    float largest = a.lane[0];
    for (int i = 1; i < 8; i++)
        largest = a.lane[i] > largest ? a.lane[i] : largest;
    return largest;
}

LANES_INLINE double4 d4_max(double4 a, double4 b)
{
    EACH_LANE(double4, 4, a.lane[i] > b.lane[i] ? a.lane[i] : b.lane[i]);
}

/* The value where the test is not NaN, else zero. */
LANES_INLINE double4 d4_where_number(double4 test, double4 value)
{
    EACH_LANE(double4, 4, isnan(test.lane[i]) ? 0 : value.lane[i]);
}

/* The first lanes, up to four, and zeros after them. */
LANES_INLINE double4 d4_first(double4 a, int32_t count)
{
    EACH_LANE(double4, 4, i < count ? a.lane[i] : 0);
}

LANES_INLINE void d4_store(double *to, double4 a)
{
    memcpy(to, a.lane, sizeof a.lane);
}

#define KERNELS tin_scan_kernels_plain
#include "terrain/scan_kernels.h"
