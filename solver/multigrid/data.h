/* The problem's data on a region's finest level, and questions about the computed solution.
 * `cell` counts among the region's own cells. */
#pragma once

#include "solver/multigrid/region.h"

/* Writes the problem's boundary values on some of a cell's parts. */
void data_set_boundary(Region *region, int cell, PartSet parts);

/* The same on the mesh's surface for every cell, then refills the containers. */
void data_impose_boundary(Region *region);

/* The values at the node at a point; false if this rank has no node there. */
bool data_probe(const Region *region, Point at, double values[MOST_COMPONENTS]);

/* The same for a node of a cell, by its lattice_index. A multiplier has the mean zero if the
 * last operation was a norm. */
void data_at_node(const Region *region, int cell, size_t node, double values[MOST_COMPONENTS]);

/* A point's barycentric coordinates in a cell with these corners. */
void data_weights(const Point corners[4], Point at, double weights[4]);

/* A cell's assembled residual, times n, in the region's scratch array, with its stride. Valid only
 * straight after a norm, which leaves the containers' residuals behind. */
const double *data_last_residual(const Region *region, int cell);

/* The same inside the cell, at any time, with zeros on its surface. */
double *data_interior_residual(const Region *region, int cell);
