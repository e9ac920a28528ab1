#include "solver/kernels/kernels.h"

#include "solver/kernels/cell.h"
#include "solver/support/memory.h"

static void relax(const Stencil *stencil, double omega, int n, double *u, const double *f,
                  const double *next)
{
    (void)next;
    cell_relax(stencil, omega, n, u, f);
}

const Kernels KERNELS_SCALAR = {relax,           cell_residual_squared, cell_restrict_residual,
                                cell_prolong,    container_relax_face,  &STOKES_BASELINE,
                                &BUNDLE_BASELINE};

int kernels_available(const Kernels *sets[MOST_KERNEL_SETS])
{
    int count = 0;
    sets[count++] = &KERNELS_SCALAR;
    sets[count++] = &KERNELS_BASELINE;
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2"))
        sets[count++] = &KERNELS_AVX2;
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl"))
        sets[count++] = &KERNELS_AVX512;
#endif
    return count;
}

Kernels kernels_fastest(void)
{
    const Kernels *sets[MOST_KERNEL_SETS];
    int count = kernels_available(sets);
    Kernels kernels = *sets[count - 1];
    /* Sweeps are a fifth faster with AVX2 than with AVX-512: rows are short and unaligned, so each
     * store of eight lanes straddles two cache lines. */
    if (count == MOST_KERNEL_SETS) {
        kernels.relax = sets[count - 2]->relax;
        kernels.face_relax = sets[count - 2]->face_relax;
        kernels.prolong = sets[count - 2]->prolong;
    }
    return kernels;
}

double *kernels_array(size_t count)
{
    return memory_zeroed_in_huge_pages((count + KERNEL_PADDING) * sizeof(double));
}

double *kernels_cell_array(size_t count)
{
    return memory_zeroed_and_aligned((count + KERNEL_PADDING) * sizeof(double));
}
