/* Conjugate gradients with the diagonal as preconditioner, on one level of a region. */
#pragma once

#include "solver/multigrid/region.h"

/* An Equation's `krylov_solve`, if its matrix is positive definite. */
int cg_solve(Region *region, Level *level, double tolerance, int most_iterations);
