/* The kernels that a cycle spends its time in, once for each instruction set. All sets give the
 * same bits as the scalar functions of cell.h and container.h, which define them. */
#pragma once

#include "solver/kernels/bundle.h"
#include "solver/kernels/container.h"
#include "solver/kernels/stokes.h"

/* Vector kernels touch up to this many values past the end of an array, and change none. */
enum { KERNEL_PADDING = 16 };

typedef struct {
    /* `next` is the array that will be swept after this one, to be fetched meanwhile. */
    void (*relax)(const Stencil *stencil, double omega, int n, double *u, const double *f,
                  const double *next);
    double (*residual_squared)(const Stencil *stencil, int n, const double *u, const double *f);
    void (*restrict_residual)(const Stencil *stencil, int n, const double *u, const double *f,
                              double *coarse);
    void (*prolong)(int n, const double *coarse, double *fine);
    void (*face_relax)(const ContainerStencil *stencil, double omega, int n, double *u,
                       const double *rhs);
    const StokesKernels *stokes;
    const BundleKernels *bundle;
} Kernels;

extern const Kernels KERNELS_SCALAR, KERNELS_BASELINE, KERNELS_AVX2, KERNELS_AVX512;

/* The sets that this processor can run, from the scalar one to the widest. */
enum { MOST_KERNEL_SETS = 4 };
int kernels_available(const Kernels *sets[MOST_KERNEL_SETS]);
Kernels kernels_fastest(void);

/* `count` zeros and the padding; release with free(). */
double *kernels_array(size_t count);

/* The same for a cell, at the start of a cache line. */
double *kernels_cell_array(size_t count);
