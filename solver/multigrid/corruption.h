/* Finds corrupted cells from their residuals, before the damage leaves them.
 *
 * Smoothing does not raise the residual, so until the first restriction of a cycle no one cell or
 * container should hold several times the last norm of all. A container that does is left out of
 * the sweep, which keeps its other cells clean. A cell that does is corrupt: each is tested when
 * one of its containers is left out, and at the restriction. Looking any later is too late: the
 * coarse grid spreads a large error over the whole domain. */
#pragma once

#include "solver/multigrid/region.h"

/* Begins to check a region whose last residual norm was this. */
void corruption_watch(Region *region, double norm);

/* True if a finest container with these residuals, times `weight`, must keep its values. They may
 * be in the scratch array, which this overwrites. */
bool corruption_reaches(const Region *region, int dimension, int index, const double *residuals,
                        size_t count, double weight);

/* Ends the check, and lists the corrupt cells of all ranks in the region. True if there are any.
 * Collective, but does nothing if the region is not being checked. */
bool corruption_search(Region *region);
