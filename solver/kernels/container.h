/* Kernels on a vertex, edge or face container of n intervals.
 *
 * A container stores its inner nodes and, as ghosts, its rim. The adjacent cells supply `rhs`:
 * the right-hand side minus all couplings that leave the container, packed by inner node. */
#pragma once

#include "solver/kernels/lattice.h"

/* The couplings that stay within a container, summed over the adjacent cells. */
typedef struct {
    double centre, x, y, xy;
} ContainerStencil;

/* As stencil_solved. */
static inline ContainerStencil container_solved(const ContainerStencil *w, double omega)
{
    double inverse = omega / w->centre;
    return (ContainerStencil){inverse, -inverse * w->x, -inverse * w->y, -inverse * w->xy};
}

/* Row y of a face begins this far into the packed inner values, less its first x. */
static inline ptrdiff_t container_packed_row(int n, int y)
{
    return (ptrdiff_t)(lattice_inner_size(FACE, n) - lattice_inner_size(FACE, n - y + 1)) - y - 1;
}

/* One Gauss-Seidel sweep over the inner nodes, over-relaxed by omega. */
void container_relax_face(const ContainerStencil *stencil, double omega, int n, double *u,
                          const double *rhs);
void container_relax_edge(const ContainerStencil *stencil, double omega, int n, double *u,
                          const double *rhs);
void container_relax_vertex(const ContainerStencil *stencil, double omega, double *u,
                            const double *rhs);

/* Turns `rhs` into the residual, in place. */
void container_residual(int dimension, const ContainerStencil *stencil, int n, const double *u,
                        double *rhs);

/* Refreshes the ghosts on the side opposite corner `side` from that side's own container. */
void container_set_rim(int dimension, int n, int side, const double *rim, double *u);

/* Sets the inner nodes from packed values. */
void container_unpack(int dimension, int n, const double *packed, double *u);
