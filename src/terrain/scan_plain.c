/* The scan kernels in plain C: each lane operation is a loop. */
#include "terrain/scan.h"

#define LANES_TARGET
#define LANES_INLINE static inline __attribute__((always_inline))

typedef struct {
    float lane[8];
} float8;

typedef struct {
    double lane[8];
} double8;

#define EACH_LANE(type, value)    \
    type result;                  \
    for (int i = 0; i < 8; i++)   \
        result.lane[i] = (value); \
    return result

/* clang-format off */
LANES_INLINE float8 f8_all(float value) { EACH_LANE(float8, value); }
LANES_INLINE float8 f8_load(const float *from) { EACH_LANE(float8, from[i]); }
LANES_INLINE float8 f8_load_doubles(const double *from) { EACH_LANE(float8, (float)from[i]); }
LANES_INLINE float8 f8_add(float8 a, float8 b) { EACH_LANE(float8, a.lane[i] + b.lane[i]); }
LANES_INLINE float8 f8_sub(float8 a, float8 b) { EACH_LANE(float8, a.lane[i] - b.lane[i]); }
LANES_INLINE float8 f8_mul(float8 a, float8 b) { EACH_LANE(float8, a.lane[i] * b.lane[i]); }

LANES_INLINE double8 d8_all(double value) { EACH_LANE(double8, value); }
LANES_INLINE double8 d8_load(const double *from) { EACH_LANE(double8, from[i]); }
LANES_INLINE double8 d8_load_floats(const float *from) { EACH_LANE(double8, from[i]); }
LANES_INLINE double8 d8_add(double8 a, double8 b) { EACH_LANE(double8, a.lane[i] + b.lane[i]); }
LANES_INLINE double8 d8_sub(double8 a, double8 b) { EACH_LANE(double8, a.lane[i] - b.lane[i]); }
LANES_INLINE double8 d8_mul(double8 a, double8 b) { EACH_LANE(double8, a.lane[i] * b.lane[i]); }
LANES_INLINE double8 d8_abs(double8 a) { EACH_LANE(double8, fabs(a.lane[i])); }
/* clang-format on */

/* b where a is NaN. */
LANES_INLINE float8 f8_max(float8 a, float8 b)
{
    EACH_LANE(float8, a.lane[i] > b.lane[i] ? a.lane[i] : b.lane[i]);
}

/* Negative where either is. Neither may be zero or NaN. */
LANES_INLINE float8 f8_either_negative(float8 a, float8 b)
{
    EACH_LANE(float8, a.lane[i] < b.lane[i] ? a.lane[i] : b.lane[i]);
}

/* The test may not be minus zero or NaN. */
LANES_INLINE float8 f8_where_negative(float8 test, float8 then, float8 otherwise)
{
    EACH_LANE(float8, test.lane[i] < 0 ? then.lane[i] : otherwise.lane[i]);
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

/* a - b * c, where the product does not round, so that fusing the two changes nothing. */
LANES_INLINE double8 d8_sub_exact_product(double8 a, double8 b, double8 c)
{
    return d8_sub(a, d8_mul(b, c));
}

LANES_INLINE double8 d8_max(double8 a, double8 b)
{
    EACH_LANE(double8, a.lane[i] > b.lane[i] ? a.lane[i] : b.lane[i]);
}

/* The value where the test is not NaN, else zero. */
LANES_INLINE double8 d8_where_number(double8 test, double8 value)
{
    EACH_LANE(double8, isnan(test.lane[i]) ? 0 : value.lane[i]);
}

/* The first lanes, and zeros after them. The count may be from -8 to 16. */
LANES_INLINE double8 d8_first(double8 a, int32_t count)
{
    EACH_LANE(double8, i < count ? a.lane[i] : 0);
}

LANES_INLINE double d8_total(double8 a)
{
    const double *v = a.lane;
    return ((v[0] + v[4]) + (v[2] + v[6])) + ((v[1] + v[5]) + (v[3] + v[7]));
}

/* No lane may be NaN. */
LANES_INLINE double d8_largest(double8 a)
{
    double largest = a.lane[0];
    for (int i = 1; i < 8; i++)
        largest = a.lane[i] > largest ? a.lane[i] : largest;
    return largest;
}

/* No lane may be negative. */
LANES_INLINE bool d8_has_nan(double8 a)
{
    return isnan(d8_total(a));
}

#define MEASURE tin_scan_measure_plain
#define ESTIMATORS tin_scan_estimators_plain
#include "terrain/scan_estimate.h"
#include "terrain/scan_measure.h"
