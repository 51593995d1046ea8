/* The measuring kernel in AVX-512. scan_plain.c defines what each lane operation means. */
#include "terrain/scan.h"

#include <immintrin.h>

#define LANES_TARGET __attribute__((target("avx512f,avx512dq")))
#define LANES_INLINE static inline __attribute__((always_inline)) LANES_TARGET

typedef __m512d double8;

#define d8_all _mm512_set1_pd
#define d8_load _mm512_loadu_pd
#define d8_add _mm512_add_pd
#define d8_sub _mm512_sub_pd
#define d8_mul _mm512_mul_pd
#define d8_max _mm512_max_pd
#define d8_abs _mm512_abs_pd
#define d8_largest _mm512_reduce_max_pd

LANES_INLINE double8 d8_load_floats(const float *from)
{
    return _mm512_cvtps_pd(_mm256_loadu_ps(from));
}

LANES_INLINE double8 d8_sub_exact_product(double8 a, double8 b, double8 c)
{
    return _mm512_fnmadd_pd(b, c, a);
}

LANES_INLINE double8 d8_where_number(double8 test, double8 value)
{
    return _mm512_maskz_mov_pd(_mm512_cmp_pd_mask(test, test, _CMP_ORD_Q), value);
}

LANES_INLINE double8 d8_first(double8 a, int32_t count)
{
    return _mm512_maskz_mov_pd((__mmask8)(0xffffffU >> (16 - count) >> 8), a);
}

LANES_INLINE double d8_total(double8 a)
{
    const __m256d four = _mm256_add_pd(_mm512_castpd512_pd256(a), _mm512_extractf64x4_pd(a, 1));
    const __m128d two = _mm_add_pd(_mm256_castpd256_pd128(four), _mm256_extractf128_pd(four, 1));
    return two[0] + two[1];
}

LANES_INLINE bool d8_has_nan(double8 a)
{
    return _mm512_cmp_pd_mask(a, a, _CMP_UNORD_Q) != 0;
}

#define MEASURE tin_scan_measure_avx512
#include "terrain/scan_measure.h"
