/* The problem's data on a region's finest level, and questions about the computed solution.
 * `cell` counts among the region's own cells. */
#pragma once

#include "solver/multigrid/region.h"

/* Writes the problem's boundary values on some of a cell's parts. */
void data_set_boundary(Region *region, int cell, PartSet parts);

/* The same on the mesh's surface for every cell, then refills the containers. */
void data_impose_boundary(Region *region);

/* Makes the present flux through the layout's cut its Neumann data: the right-hand side there
 * becomes +(A_GI u_I + A_GG u_G) with the half stencils of the cells that remain. Algorithm 2 of
 * Huber et al. prints the opposite sign, which is worse than doing nothing. */
void data_freeze_flux(Region *region);
void data_drop_flux(Region *region);

/* How far this rank's nodes are from the boundary function, taken as the exact solution. A NaN is
 * infinitely far. */
typedef struct {
    double largest;
    double squared_integral; /* with each cell's nodes weighted equally */
} Deviation;

/* Over the finest nodes of its own cells. */
Deviation data_deviation(const Region *region);

/* The value of the node at a point; false if this rank has no node there. */
bool data_probe(const Region *region, Point at, double *value);

/* A point's barycentric coordinates in a cell with these corners. */
void data_weights(const Point corners[4], Point at, double weights[4]);

/* A cell's assembled residual, times n, in the region's scratch array. Valid only straight after a
 * norm, which leaves the containers' residuals behind. */
const double *data_last_residual(const Region *region, int cell);
