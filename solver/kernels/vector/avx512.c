/* Eight lanes. Compiled with -mavx512f and -mavx512vl. */
#define LANES 8
#include "solver/kernels/vector/lanes.h"

#include <immintrin.h>

#define SWAPPED 1, 0, 3, 2, 5, 4, 7, 6
#define SHIFTED 7, 8, 9, 10, 11, 12, 13, 14
#define ALTERNATING 0, 9, 2, 11, 4, 13, 6, 15
#define EVEN 0, 2, 4, 6, 8, 10, 12, 14
#define ODD 1, 3, 5, 7, 9, 11, 13, 15
#define HALVED_DOWN 0, 0, 1, 1, 2, 2, 3, 3
#define HALVED_UP 0, 1, 1, 2, 2, 3, 3, 4

INLINE void store_first(double *to, Vector values, int count)
{
    _mm512_mask_storeu_pd(to, (__mmask8)(count < LANES ? (1U << count) - 1 : 0xFF), values);
}

#include "solver/kernels/vector/bundle_surface.h"
#include "solver/kernels/vector/stokes_parts.h"

const BundleKernels BUNDLE_AVX512 = BUNDLE_KERNELS;
const StokesKernels STOKES_AVX512 = STOKES_KERNELS;
const Kernels KERNELS_AVX512 = {relax,      residual_squared, restrict_residual, prolong,
                                face_relax, &STOKES_AVX512,   &BUNDLE_AVX512};
