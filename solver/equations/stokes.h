/* -Laplace u + grad p = f and div u = 0, with stabilised linear elements: Uzawa steps smooth, and
 * MINRES solves. docs/stokes.md gives the method. */
#pragma once

#include "solver/multigrid/equation.h"

extern const Equation STOKES;
