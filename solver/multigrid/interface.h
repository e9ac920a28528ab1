/* Traffic between a region's cells and its vertex, edge and face containers, within a rank and
 * across ranks. `cell` counts among the region's own cells. */
#pragma once

#include "solver/multigrid/region.h"

/* Fills the containers that this cell is the first to touch from its ghost layer. */
void interface_gather(const Region *region, Level *level, const Field *field, int cell);

/* Refills the finest containers from the cells' ghost layers. */
void interface_gather_finest(Region *region);

/* Refreshes a cell's ghost layer from the containers. */
void interface_store(const Region *region, Level *level, const Field *field, int cell);

/* Puts a cell's shares of its containers' right-hand sides in the buffer. `f` may be NULL. */
void interface_share(const Region *region, Level *level, const double *u, const double *f,
                     int cell);

/* Sums the shares of all cells on all ranks. Collective over the layout's team. False if the region
 * is interrupted. */
bool interface_assemble(Region *region, const Level *level);

/* Gives every copy of a finest container the values of its lowest cell. Collective too. */
void interface_reconcile(Region *region);

/* A container's right-hand side, after interface_assemble. */
static inline double *interface_total(const Region *region, int dimension, int index, int n)
{
    return region->buffer + extent_values(region->plan.containers[dimension][index].total, n);
}

/* Writes the totals of a cell's containers to their places in an array of the cell's shape. */
void interface_scatter_totals(const Region *region, Level *level, int cell, double *values);

/* Refreshes a container's ghosts from the containers on its rim. */
void interface_set_rim(const Region *region, const Field *field, int dimension, int index, int n);
