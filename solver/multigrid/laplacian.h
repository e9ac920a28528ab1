/* The Laplacian of each primal component, for the equations to build on. `cell` counts among the
 * region's own cells. A cell's share of a container's right-hand side has the terms that leave it.
 *
 * A sweep is hybrid Gauss-Seidel: vertices, edges, faces, then cells. Containers that touch without
 * one being the other's rim see each other's old values, so it needs one assembly only. */
#pragma once

#include "solver/multigrid/region.h"

static inline const Stencil *laplacian_interior(const Region *region, int cell)
{
    return &region->stencils[cell].of[PART_CELL];
}

/* A sweep's first half, once all cells' shares are there. It is collective, charges the whole
 * sweep, and is false if the region is interrupted. */
bool laplacian_relax_containers(Region *region, Level *level);

/* Hands the containers' new values to a cell, which the equation then sweeps. */
void laplacian_refresh_ghosts(const Region *region, Level *level, int cell);

/* Assembles the cells' shares for x; each container's total then holds its residual. False if the
 * region is interrupted. */
bool laplacian_container_residuals(Region *region, Level *level, const Field *x);
