/* The flux through the cut between healthy and lost cells, in the rows that are unknown there: all
 * of them on a Neumann cut, and a multiplier's on a Dirichlet cut too. */
#pragma once

#include "solver/multigrid/region.h"

/* Makes the present flux the healthy side's Neumann data: the right-hand side there becomes
 * +(A_GI u_I + A_GG u_G) with the half stencils of the cells that remain. Algorithm 2 of Huber et
 * al. prints the opposite sign, which is worse than doing nothing. */
void flux_freeze(Region *healthy);
void flux_drop(Region *healthy);

/* The other side's multiplier is unknown on the cut too, and its rows there lack the healthy cells'
 * share. The first gives that share's residual, and is collective. The second makes room for it,
 * and the third adds it to the right-hand side. The arrays are one for each cell; NULL off the cut.
 */
double **flux_of_multiplier(Region *healthy);
double **flux_arrays(const Region *local);
void flux_add(Region *local, int splits, double *const *arrays);
void flux_free(const Region *region, double **arrays);
