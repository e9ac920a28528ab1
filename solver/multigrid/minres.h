/* MINRES, preconditioned with the Laplacian's diagonal and the multiplier's lumped mass, on one
 * level of a region. */
#pragma once

#include "solver/multigrid/region.h"

/* An Equation's `krylov_solve`, if its matrix is symmetric. */
int minres_solve(Region *region, Level *level, double tolerance, int most_iterations);
