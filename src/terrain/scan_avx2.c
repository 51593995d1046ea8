/* The scan kernels in AVX2. scan_plain.c defines what each lane operation means. */
#include "terrain/scan.h"

#include <immintrin.h>

#define LANES_TARGET __attribute__((target("avx2")))
#define LANES_INLINE static inline __attribute__((always_inline)) LANES_TARGET

typedef __m256 float8;

typedef struct {
    __m256d low, high;
} double8;

#define f8_all _mm256_set1_ps
#define f8_load _mm256_loadu_ps
#define f8_add _mm256_add_ps
#define f8_sub _mm256_sub_ps
#define f8_mul _mm256_mul_ps
#define f8_max _mm256_max_ps
#define f8_either_negative _mm256_or_ps

LANES_INLINE float8 f8_load_doubles(const double *from)
{
    return _mm256_set_m128(_mm256_cvtpd_ps(_mm256_loadu_pd(from + 4)),
                           _mm256_cvtpd_ps(_mm256_loadu_pd(from)));
}

LANES_INLINE float8 f8_where_negative(float8 test, float8 then, float8 otherwise)
{
    return _mm256_blendv_ps(otherwise, then, test);
}

LANES_INLINE float f8_total(float8 a)
{
    const __m128 four = _mm_add_ps(_mm256_castps256_ps128(a), _mm256_extractf128_ps(a, 1));
    const __m128 two = _mm_add_ps(four, _mm_movehl_ps(four, four));
    return _mm_cvtss_f32(_mm_add_ss(two, _mm_movehdup_ps(two)));
}

LANES_INLINE float f8_largest(float8 a)
{
    const __m128 four = _mm_max_ps(_mm256_castps256_ps128(a), _mm256_extractf128_ps(a, 1));
    const __m128 two = _mm_max_ps(four, _mm_movehl_ps(four, four));
    return _mm_cvtss_f32(_mm_max_ss(two, _mm_movehdup_ps(two)));
}

#define BOTH_HALVES(operation, a, b) \
    ((double8){operation((a).low, (b).low), operation((a).high, (b).high)})

/* clang-format off */
LANES_INLINE double8 d8_add(double8 a, double8 b) { return BOTH_HALVES(_mm256_add_pd, a, b); }
LANES_INLINE double8 d8_sub(double8 a, double8 b) { return BOTH_HALVES(_mm256_sub_pd, a, b); }
LANES_INLINE double8 d8_mul(double8 a, double8 b) { return BOTH_HALVES(_mm256_mul_pd, a, b); }
LANES_INLINE double8 d8_max(double8 a, double8 b) { return BOTH_HALVES(_mm256_max_pd, a, b); }
/* clang-format on */

LANES_INLINE double8 d8_all(double value)
{
    return (double8){_mm256_set1_pd(value), _mm256_set1_pd(value)};
}

LANES_INLINE double8 d8_load(const double *from)
{
    return (double8){_mm256_loadu_pd(from), _mm256_loadu_pd(from + 4)};
}

LANES_INLINE double8 d8_load_floats(const float *from)
{
    return (double8){_mm256_cvtps_pd(_mm_loadu_ps(from)), _mm256_cvtps_pd(_mm_loadu_ps(from + 4))};
}

LANES_INLINE double8 d8_abs(double8 a)
{
    const double8 sign = d8_all(-0.0);
    return BOTH_HALVES(_mm256_andnot_pd, sign, a);
}

LANES_INLINE double8 d8_sub_exact_product(double8 a, double8 b, double8 c)
{
    return d8_sub(a, d8_mul(b, c));
}

LANES_INLINE double8 d8_where_number(double8 test, double8 value)
{
    const double8 mask = {_mm256_cmp_pd(test.low, test.low, _CMP_ORD_Q),
                          _mm256_cmp_pd(test.high, test.high, _CMP_ORD_Q)};
    return BOTH_HALVES(_mm256_and_pd, mask, value);
}

LANES_INLINE double8 d8_first(double8 a, int32_t count)
{
    static const int64_t MASKS[32] = {-1, -1, -1, -1, -1, -1, -1, -1,
                                      -1, -1, -1, -1, -1, -1, -1, -1};
    const double8 mask = d8_load((const void *)(MASKS + 16 - count));
    return BOTH_HALVES(_mm256_and_pd, mask, a);
}

LANES_INLINE double d8_total(double8 a)
{
    const __m256d four = _mm256_add_pd(a.low, a.high);
    const __m128d two = _mm_add_pd(_mm256_castpd256_pd128(four), _mm256_extractf128_pd(four, 1));
    return two[0] + two[1];
}

LANES_INLINE double d8_largest(double8 a)
{
    const __m256d four = _mm256_max_pd(a.low, a.high);
    const __m128d two = _mm_max_pd(_mm256_castpd256_pd128(four), _mm256_extractf128_pd(four, 1));
    return two[0] > two[1] ? two[0] : two[1];
}

LANES_INLINE bool d8_has_nan(double8 a)
{
    return _mm256_movemask_pd(_mm256_cmp_pd(a.low, a.high, _CMP_UNORD_Q)) != 0;
}

#define MEASURE tin_scan_measure_avx2
#define ESTIMATORS tin_scan_estimators_avx2
#include "terrain/scan_estimate.h"
#include "terrain/scan_measure.h"
