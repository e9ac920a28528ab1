/* The counted work of each step of the solver, from which simulated engines derive compute time. */
#pragma once

#include <stdbool.h>

typedef enum {
    STEP_SWEEP,      /* over the primal components */
    STEP_MULTIPLIER, /* what a smoothing step does besides its sweeps */
    STEP_RESTRICT,
    STEP_PROLONG,
    STEP_NORM,
    STEP_KRYLOV_ITERATION,
    STEP_FLUX,
    STEP_CHECK_INTERFACE, /* for corruption, in a sweep */
    STEP_CHECK_CELL,      /* and in a restriction */
    STEP_OVER_RELAX,      /* what a sweep does besides, unless omega is 1 */
    STEP_COUNT
} Step;

/* What a step takes for one node inside a cell, and for a cell's share of one on its surface. */
typedef struct {
    double interior_flop, surface_flop;
} NodeWork;

/* Floating-point operations of the general 15-point kernels, whatever the cell's shape, and with
 * every face counted as an inner one. */
typedef struct {
    double interior_flop, surface_flop;
    double coarse_flop; /* on the coarsest grid, which has kernels of its own */
    double visits;      /* steps on finer ones; each has a fixed overhead */
} Work;

/* The work of a step on one cell of n intervals, from an equation's figures for all steps. */
Work work_of_step(const NodeWork *per_node, Step step, int n);

/* The work of building one such cell with its coarser levels. */
Work work_of_building(int n, int components, bool has_source);

/* The work of a rank that learns who holds each of the base mesh's cells, and plans the messages of
 * the supermen's cells. */
Work work_of_planning(double base_cells, double local_cells);

/* The work of both. */
static inline Work work_sum(Work a, Work b)
{
    return (Work){a.interior_flop + b.interior_flop, a.surface_flop + b.surface_flop,
                  a.coarse_flop + b.coarse_flop, a.visits + b.visits};
}
