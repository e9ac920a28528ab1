/* Kernels on one cell's array of n intervals. A NULL right-hand side `f` stands for zero. */
#pragma once

#include "solver/kernels/stencil.h"

/* One Gauss-Seidel sweep over the interior, over-relaxed by omega. Planes go in order; within a
 * plane every other row, and within a row every other node, goes first, which leaves long
 * independent runs. */
void cell_relax(const Stencil *stencil, double omega, int n, double *u, const double *f);

/* residual = f - A u on the interior; its other entries are left alone. It may be f itself. */
void cell_residual(const Stencil *stencil, int n, const double *u, const double *f,
                   double *residual);

/* The sum of the squared interior residuals, taken in as many parts as the widest vector has. */
enum { CELL_PARTIAL_SUMS = 8 };
double cell_residual_squared(const Stencil *stencil, int n, const double *u, const double *f);

/* coarse = the transpose of linear interpolation applied to `fine`, ghost layer included, and
 * halved, since each level's equations are scaled by its n. A node has `components` values. */
void cell_restrict(int n, int components, const double *fine, double *coarse);

/* coarse += cell_restrict of the residual on the interior, which is never stored. */
void cell_restrict_residual(const Stencil *stencil, int n, const double *u, const double *f,
                            double *coarse);

/* fine += the linear interpolant of `coarse`, ghost layer included. */
void cell_prolong(int n, const double *coarse, double *fine);

/* coarse = the values of `fine` at the nodes that both have. */
void cell_inject(int n, int components, const double *fine, double *coarse);

/* Of one value at each node, ghost layer included. */
double cell_sum(int n, int components, const double *values);
