/* The steps of multigrid on a whole region. Each is collective over the layout's team, and charges
 * its work. On an interrupted region they do nothing. Levels are named by their refinement. */
#pragma once

#include "solver/multigrid/region.h"

/* Hybrid Gauss-Seidel: vertices, edges, faces, then cells. Containers that touch without one being
 * the other's rim see each other's old values, so a sweep needs one assembly only. */
void operator_smooth(Region *region, int refinement, int sweeps);

/* Makes the level's residual the right-hand side of the next coarser one, starting from zero. */
void operator_restrict_residual(Region *region, int refinement);

/* Adds the interpolated solution of the next coarser level, and smooths. */
void operator_correct_and_smooth(Region *region, int refinement, int sweeps);

/* Poses the level's own problem, with its Dirichlet values, on the next coarser level. */
void operator_coarsen_problem(Region *region, int refinement);

/* Replaces the level's unknowns by the interpolated solution of the next coarser level. */
void operator_interpolate_solution(Region *region, int refinement);

/* The Euclidean norm of the finest residual; NaN if the region is interrupted. */
double operator_residual_norm(Region *region);

/* Assembles the cells' shares for x; each container's total then holds its residual. False if the
 * region is interrupted. */
bool operator_container_residuals(Region *region, Level *level, const Field *x);
