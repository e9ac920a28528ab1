/* -Laplace u = f, with linear elements: Gauss-Seidel smooths, and conjugate gradients solve. */
#pragma once

#include "solver/multigrid/equation.h"

extern const Equation POISSON;
