/* The steps of Poisson's equation on bundles of cells. */
#pragma once

#include "solver/multigrid/equation.h"

extern const BundleSteps POISSON_ON_BUNDLES;
