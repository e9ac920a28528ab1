/* The steps of multigrid on a whole region. Each is collective over the layout's team, and charges
 * its work. On an interrupted region they do nothing. Levels are named by their refinement. */
#pragma once

#include "solver/multigrid/region.h"

/* With the equation's smoother. */
void operator_smooth(Region *region, int refinement, int steps);

/* Smooths, and makes the residual the right-hand side of the next coarser level, which starts from
 * zero. */
void operator_smooth_and_restrict(Region *region, int refinement, int steps);

/* Adds the interpolated solution of the next coarser level, and smooths. */
void operator_correct_and_smooth(Region *region, int refinement, int steps);

/* Poses the level's own problem, with its Dirichlet values, on the next coarser level. */
void operator_coarsen_problem(Region *region, int refinement);

/* Replaces the level's unknowns by the interpolated solution of the next coarser level. */
void operator_interpolate_solution(Region *region, int refinement);

/* Of the finest residual, and of its multiplier's rows alone. */
typedef struct {
    double whole, multiplier;
} Norm;

/* Euclidean; NaN if the region is interrupted. Also sets the region's `multiplier_mean`. */
Norm operator_residual_norm(Region *region);

/* Assembles the finest residual of the multiplier's rows, as the containers' totals. */
void operator_assemble_flux(Region *region);
