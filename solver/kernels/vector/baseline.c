/* Two lanes, which every 64-bit processor has. */
#define LANES 2
#include "solver/kernels/vector/lanes.h"

#define SWAPPED 1, 0
#define SHIFTED 1, 2
#define ALTERNATING 0, 3
#define EVEN 0, 2
#define ODD 1, 3
#define HALVED_DOWN 0, 0
#define HALVED_UP 0, 1

INLINE void store_first(double *to, Vector values, int count)
{
    if (count > 1)
        store(to, values);
    else
        *to = values[0];
}

#include "solver/kernels/vector/bundle_surface.h"
#include "solver/kernels/vector/stokes_parts.h"

const BundleKernels BUNDLE_BASELINE = BUNDLE_KERNELS;
const StokesKernels STOKES_BASELINE = STOKES_KERNELS;
const Kernels KERNELS_BASELINE = {relax,      residual_squared, restrict_residual, prolong,
                                  face_relax, &STOKES_BASELINE, &BUNDLE_BASELINE};
