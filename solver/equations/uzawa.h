/* The smoother of the Stokes system. A step is two Gauss-Seidel sweeps on A u = f - B^T p, and then
 * p += weight diag(C)^-1 (B u - C p - g). Each of the three has one assembly. */
#pragma once

#include "solver/multigrid/region.h"

enum { UZAWA_SWEEPS = 2 };

/* An Equation's `begin_smoothing` and `smooth`. */
void uzawa_begin(const Region *region, Level *level, int cell);
void uzawa_smooth(Region *region, Level *level, int steps, BundleStep then);
