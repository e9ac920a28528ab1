/* Conjugate gradients with the diagonal as preconditioner, on one level of a region. */
#pragma once

#include "solver/multigrid/region.h"

/* Improves the level's solution until the preconditioned residual has fallen by `tolerance`, or
 * for `most_iterations`. Adds them to `iterations`, which may be NULL. A rehearsal takes them all,
 * and an interrupted solve changes nothing. */
void cg_solve(Region *region, int refinement, double tolerance, int most_iterations,
              int *iterations);
