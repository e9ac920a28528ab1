/* Kernels for the Stokes matrix [A B^T; B -C] on one cell of n intervals.
 *
 * An array `x` holds the three components of a node's velocity and then its pressure, node after
 * node, and so does a right-hand side `f`. A NULL `f` stands for zero. One vector then holds a
 * node, so that short rows and strided faces waste none of it. */
#pragma once

#include "solver/kernels/ghost_map.h"

enum { PRESSURE = 3, STOKES_COMPONENTS };

/* The interior's rows on one level. */
typedef struct {
    const Stencil *laplace; /* A */
    /* By forward direction, from DX on: B^T takes this weight times `spacing`, and B its negative.
     * Backwards the signs change. */
    const double (*gradient)[3];
    double spacing;
    double stabilisation; /* C over A */
    double divergence;    /* is added to the right-hand side of each continuity row */
    double omega;         /* over-relaxes the velocity */
} StokesRows;

/* A neighbour's weights in a cell's share of the rows of a vertex, edge or face, with one interval.
 */
typedef struct {
    double of_pressure[STOKES_COMPONENTS]; /* in B^T, and then in A */
    double divergence[STOKES_COMPONENTS];  /* in B, and then 0 */
} StokesTerm;

/* Such a share on one level, with the scales of StokesRows. */
typedef struct {
    const StokesTerm *terms; /* one for each of the directions, ascending */
    unsigned directions;
    unsigned leaving; /* as in A's Stencil */
    double spacing, stabilisation, divergence;
} StokesPart;

/* `scratch` is as large as `x`. `packed` takes a part's inner nodes component by component. */
typedef struct {
    /* cell_relax on the velocity, for A u = f - B^T p. `next` is as in Kernels. */
    void (*relax)(const StokesRows *rows, int n, double *x, const double *f, const double *next);
    /* The same, and then the interior's pressure gains `factor` times its residual. */
    void (*relax_and_update)(const StokesRows *rows, int n, double *x, const double *f,
                             const double *next, double factor, double *scratch);

    /* As in cell.h. The squares are summed for each component. */
    void (*residual)(const StokesRows *rows, int n, const double *x, const double *f,
                     double *residual);
    void (*residual_squared)(const StokesRows *rows, int n, const double *x, const double *f,
                             double squares[STOKES_COMPONENTS], double *scratch);
    void (*restrict_residual)(const StokesRows *rows, int n, const double *x, const double *f,
                              double *coarse, double *scratch);
    void (*prolong)(int n, const double *coarse, double *fine);

    /* rest = the residual without its terms in the velocity, for one inner node after another. */
    void (*part_rest)(const StokesPart *part, const GhostMap *map, const double *x, const double *f,
                      double *rest);
    /* With that: the velocity's rows less the terms that leave the part, and the continuity rows.
     */
    void (*part_defect)(const StokesPart *part, const GhostMap *map, const double *x,
                        const double *rest, double *packed);
    void (*part_continuity)(const StokesPart *part, const GhostMap *map, const double *x,
                            const double *rest, double *packed);
    void (*part_residual)(const StokesPart *part, const GhostMap *map, const double *x,
                          const double *f, double *packed);
} StokesKernels;

/* All give the same bits. */
extern const StokesKernels STOKES_BASELINE, STOKES_AVX2, STOKES_AVX512;
