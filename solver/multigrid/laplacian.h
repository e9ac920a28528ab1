/* The Laplacian of each primal component, for the equations to build on. `cell` counts among the
 * region's own cells, and `f` is its right-hand side in those components, or NULL for zero.
 *
 * A sweep is hybrid Gauss-Seidel: vertices, edges, faces, then cells. Containers that touch without
 * one being the other's rim see each other's old values, so it needs one assembly only. */
#pragma once

#include "solver/multigrid/region.h"

static inline const Stencil *laplacian_interior(const Region *region, int cell)
{
    return &region->stencils[cell].of[PART_CELL];
}

/* Puts a cell's shares of its containers' right-hand sides in the buffer. */
void laplacian_share(const Region *region, Level *level, int cell, const double *u,
                     const double *f);

/* A sweep's first half, once all cells' shares are there. It is collective, charges the whole
 * sweep, and is false if the region is interrupted. */
bool laplacian_relax_containers(Region *region, Level *level);

/* Its second half, for one cell. */
void laplacian_relax_cell(const Region *region, Level *level, int cell, const double *f);

/* Assembles the cells' shares for x; each container's total then holds its residual. False if the
 * region is interrupted. */
bool laplacian_container_residuals(Region *region, Level *level, const Field *x);
