/* The Laplacian of each primal component, for the equations to build on. `cell` counts among the
 * region's own cells. A cell's share of a container's right-hand side has the terms that leave it.
 *
 * A sweep is hybrid Gauss-Seidel: vertices, edges, faces, then cells. Containers that touch without
 * one being the other's rim see each other's old values, so it needs one assembly only. */
#pragma once

#include "solver/multigrid/region.h"

static inline const Stencil *laplacian_interior(const Region *region, int cell)
{
    return region_stencil(region, cell, PART_CELL);
}

/* Once all cells' shares are there, it exchanges them and relaxes the vertices and edges. It is
 * collective, charges the whole sweep, and is false if the region is interrupted. */
bool laplacian_begin_sweep(Region *region, Level *level);

/* The cells must then follow in order. The first relaxes the faces that a cell is the first to
 * touch, which are thus in the cache when it needs them. The second does that too, and hands the
 * containers' new values to the cell. */
void laplacian_relax_faces(const Region *region, Level *level, int cell);
void laplacian_refresh_ghosts(const Region *region, Level *level, int cell);

/* Assembles the cells' shares; each container's total then holds its residual. False if the
 * region is interrupted. */
bool laplacian_container_residuals(Region *region, Level *level);
