/* The scan kernels in AVX2. scan_plain.c defines what each lane operation means. */
#include "terrain/scan.h"

#include <immintrin.h>

#define LANES_FUNCTION static __attribute__((target("avx2")))
#define LANES_INLINE static inline __attribute__((always_inline, target("avx2")))

typedef __m256 float8;
typedef __m256d double4;

#define f8_all _mm256_set1_ps
#define f8_load _mm256_loadu_ps
#define f8_add _mm256_add_ps
#define f8_sub _mm256_sub_ps
#define f8_mul _mm256_mul_ps
#define f8_max _mm256_max_ps
#define f8_either_negative _mm256_or_ps

#define d4_all _mm256_set1_pd
#define d4_load _mm256_loadu_pd
#define d4_store _mm256_storeu_pd
#define d4_add _mm256_add_pd
#define d4_sub _mm256_sub_pd
#define d4_mul _mm256_mul_pd
#define d4_max _mm256_max_pd

LANES_INLINE float8 f8_load_doubles(const double *from)
{
    return _mm256_set_m128(_mm256_cvtpd_ps(d4_load(from + 4)), _mm256_cvtpd_ps(d4_load(from)));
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

LANES_INLINE double4 d4_load_floats(const float *from)
{
    return _mm256_cvtps_pd(_mm_loadu_ps(from));
}

LANES_INLINE double4 d4_abs(double4 a)
{
    return _mm256_andnot_pd(d4_all(-0.0), a);
}

LANES_INLINE double4 d4_where_number(double4 test, double4 value)
{
    return _mm256_and_pd(_mm256_cmp_pd(test, test, _CMP_ORD_Q), value);
}

LANES_INLINE double4 d4_first(double4 a, int32_t count)
{
    static const int64_t MASKS[8] = {-1, -1, -1, -1, 0, 0, 0, 0};
    return _mm256_and_pd(
        a, _mm256_castsi256_pd(_mm256_loadu_si256((const void *)(MASKS + 4 - count))));
}

#define KERNELS tin_scan_kernels_avx2
#include "terrain/scan_kernels.h"
