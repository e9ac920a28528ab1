/* Kernels for what couples velocity and pressure in the Stokes matrix [A B^T; B -C], on one cell.
 *
 * An array `x` holds the three components of the velocity and then the pressure, each in the cell's
 * shape, and so does a right-hand side `f`. A NULL `f` stands for zero. */
#pragma once

#include "solver/kernels/ghost_map.h"

enum { PRESSURE = 3, STOKES_COMPONENTS };

/* The interior's rows on one level. */
typedef struct {
    /* By forward direction, from DX on: B^T takes this weight, and B its negative. Backwards the
     * signs change. */
    double gradient[FORWARD_COUNT][3];
    Stencil stabilisation; /* C */
    double divergence;     /* is added to the right-hand side of each continuity row */
} Coupling;

/* momentum = f - B^T p, in three components, on the interior. */
void coupling_momentum(const Coupling *coupling, int n, const double *x, const double *f,
                       double *momentum);

/* residual = scale (g - B u + C p), in one component, on the interior. */
void coupling_continuity(const Coupling *coupling, int n, const double *x, const double *f,
                         double scale, double *residual);

/* A neighbour's weights in a cell's share of the rows of a vertex, edge or face. */
typedef struct {
    double laplace, gradient[3], divergence[3]; /* in A, B^T and B, with one interval */
    int direction;
} CouplingTerm;

/* Such a share on one level. */
typedef struct {
    const CouplingTerm *terms;
    int count;
    double spacing;       /* multiplies B and B^T */
    double stabilisation; /* C over A */
    double divergence;
} PartCoupling;

/* As above, for the part's inner nodes. The first writes them into the cell's shape, and the second
 * packs them. The third packs the whole residual, component by component. */
void coupling_part_momentum(const PartCoupling *part, const GhostMap *map, int n, const double *x,
                            const double *f, double *momentum);
void coupling_part_continuity(const PartCoupling *part, const GhostMap *map, int n, const double *x,
                              const double *f, double *packed);
void coupling_part_residual(const PartCoupling *part, const GhostMap *map, int n, const double *x,
                            const double *f, double *packed);
