/* Four lanes. Compiled with -mavx2. */
#define LANES 4
#include "solver/kernels/vector/lanes.h"

#include <immintrin.h>

#define SWAPPED 1, 0, 3, 2
#define SHIFTED 3, 4, 5, 6
#define ALTERNATING 0, 5, 2, 7
#define EVEN 0, 2, 4, 6
#define ODD 1, 3, 5, 7
#define HALVED_DOWN 0, 0, 1, 1
#define HALVED_UP 0, 1, 1, 2

/* The other lanes are written back as they are, since AMD's masked store is slow. */
INLINE void store_first(double *to, Vector values, int count)
{
    store(to, _mm256_blendv_pd(load(to), values, (Vector)first_lanes(count)));
}

#include "solver/kernels/vector/bundle_surface.h"
#include "solver/kernels/vector/stokes_parts.h"

const BundleKernels BUNDLE_AVX2 = BUNDLE_KERNELS;
const StokesKernels STOKES_AVX2 = STOKES_KERNELS;
const Kernels KERNELS_AVX2 = {relax,      residual_squared, restrict_residual, prolong,
                              face_relax, &STOKES_AVX2,     &BUNDLE_AVX2};
