/* Traffic between a region's cells and its vertex, edge and face containers, within a rank and
 * across ranks. `cell` counts among the region's own cells.
 *
 * An assembly is of some consecutive components. Those of two that have none in common lie apart in
 * the buffer, so that one's totals outlast the other's shares. */
#pragma once

#include "solver/multigrid/region.h"

static inline Components interface_all(const Region *region)
{
    return (Components){0, equation_components(region->equation)};
}

static inline Components interface_primal(const Region *region)
{
    return (Components){0, region->equation->primal};
}

static inline Components interface_multiplier(const Region *region)
{
    return (Components){region->equation->primal, region->equation->multipliers};
}

/* A place in the buffer, at which one container's inner values stand component by component. */
static inline double *interface_slot(const Region *region, Components of, Extent slot, int n)
{
    size_t before = of.first > 0 ? (size_t)of.first * extent_values(region->plan.buffer, n) : 0;
    return region->buffer + before + (size_t)of.count * extent_values(slot, n);
}

/* Where a cell puts its share of a part. */
static inline double *interface_share(const Region *region, Components of, int cell, Part part,
                                      int n)
{
    return interface_slot(region, of, region->plan.cells[cell].parts[part].slot, n);
}

/* The sum of a container's shares, after interface_assemble. */
static inline double *interface_total(const Region *region, Components of, int dimension, int index,
                                      int n)
{
    return interface_slot(region, of, region->plan.containers[dimension][index].total, n);
}

/* Fills the containers that the cells of a bundle are the first to touch, from their ghost layers.
 */
void interface_gather(const Region *region, Level *level, const Field *field, int cell);

/* Refills the finest containers from the cells' ghost layers, whose boundary data may be new. */
void interface_gather_finest(Region *region);

/* Sums the shares of all cells on all ranks. Collective over the layout's team. False if the region
 * is interrupted. */
bool interface_assemble(Region *region, const Level *level, Components of);

/* The same, but each face's shares are left for the second, to be summed as they are needed. */
bool interface_exchange(Region *region, const Level *level, Components of);
void interface_sum_face(const Region *region, Components of, int index, int n);

/* Gives every copy of a finest container the values of its lowest cell. Collective too. */
void interface_reconcile(Region *region);

/* True if no other cell of the layout that has this shared part is lower. */
bool interface_is_lowest(const Region *region, int cell, Part part);

/* Writes the totals of a cell's containers to the first components of an array of its shape. */
void interface_scatter_totals(const Region *region, Level *level, Components of, int cell,
                              double *values);
