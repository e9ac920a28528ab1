#include "solver/kernels/kernels.h"

#include "solver/kernels/cell.h"
#include "solver/support/memory.h"

const Kernels KERNELS_SCALAR = {
    "scalar",     cell_relax,          cell_residual_squared, cell_restrict_residual,
    cell_prolong, container_relax_face};

int kernels_available(const Kernels *sets[MOST_KERNEL_SETS])
{
    int count = 0;
    sets[count++] = &KERNELS_SCALAR;
    sets[count++] = &KERNELS_BASELINE;
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2"))
        sets[count++] = &KERNELS_AVX2;
    if (__builtin_cpu_supports("avx512f"))
        sets[count++] = &KERNELS_AVX512;
#endif
    return count;
}

const Kernels *kernels_fastest(void)
{
    const Kernels *sets[MOST_KERNEL_SETS];
    return sets[kernels_available(sets) - 1];
}

double *kernels_array(size_t count)
{
    return memory_zeroed_in_huge_pages((count + KERNEL_PADDING) * sizeof(double));
}
