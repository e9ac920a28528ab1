/* The order of a cell's corners, which picks the inner diagonal of its refinement. */
#pragma once

#include "solver/mesh/cell.h"
#include "solver/support/point.h"

#include <stdbool.h>

/* Reorders the corners for the shortest diagonal: the longest one doubles the multigrid
 * convergence factor. Among equals it takes the most nearly orthogonal path v0 v1 v2 v3, which
 * gives Kuhn cells their seven-point stencil. Returns false if the cell is flat. */
bool ordering_improve(const Point *vertices, Cell *cell);
