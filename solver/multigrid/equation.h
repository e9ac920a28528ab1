/* What cycles, exchanges, recovery and engines know of the equation that they solve.
 *
 * Its primal components each have the Laplacian as their own block, and Dirichlet values on the
 * boundary. A Lagrange multiplier may follow them, as the pressure follows the velocity. That is
 * unknown on the boundary too, and free up to a constant where they are fixed all round. A cell's
 * array holds each node's components side by side. `cell` counts among a region's own cells. */
#pragma once

#include "solver/comm/work.h"
#include "solver/kernels/lattice.h"

enum { MOST_COMPONENTS = 4 };

typedef struct Region Region;
typedef struct Level Level;
typedef struct Field Field;

/* Consecutive ones. */
typedef struct {
    int first, count;
} Components;

/* A cell's right-hand side. */
typedef struct {
    const double *f;   /* NULL for zero */
    double divergence; /* times the lumped mass, it is added to the multiplier's */
} RightSide;

/* Sums of squared residuals. */
typedef struct {
    double primal, multiplier;
} Squares;

typedef struct {
    int primal, multipliers;
    int primal_sweeps;          /* in a smoothing step; the multiplier has one more */
    int extra_steps;            /* of smoothing, on each coarser level */
    int surface_values;         /* that the smoother keeps for each node on a cell's surface */
    double own_bytes;           /* that `build` takes for each cell */
    bool weighs_errors_by_mass; /* or else a cell's nodes equally */
    NodeWork work[STEP_COUNT];

    /* Makes the region's `own` data, as one block for free(). */
    void *(*build)(const Region *region);
    /* Sets the level's `divergence` so that its problem has a solution. Collective. */
    void (*make_solvable)(Region *region, Level *level);

    /* The first readies a cell whose values are new, and the second then smooths all. */
    void (*begin_smoothing)(const Region *region, Level *level, int cell);
    void (*smooth)(Region *region, Level *level, int steps);

    /* The residual inside a cell: as an array, squared, or added to the coarser right-hand side.
     * The last two may use the region's scratch array. */
    void (*interior_residual)(const Region *region, const Level *level, int cell, const double *x,
                              RightSide side, double *residual);
    Squares (*interior_squares)(const Region *region, const Level *level, int cell);
    void (*restrict_interior)(const Region *region, const Level *level, int cell, double *coarse);

    /* Adds the interpolant of a coarser array to one of n intervals. */
    void (*prolong)(const Region *region, int n, const double *coarse, double *fine);

    /* A cell's share of the residual on a shared part, packed; 0 for Dirichlet values. On a cut it
     * is the right-hand side less the flux. */
    void (*part_residual)(const Region *region, Level *level, int cell, Part part, const double *x,
                          RightSide side, double *packed);

    /* After the first for every cell, the second leaves each container's residual as its total. It
     * is collective, and false if the region is interrupted. Only x's cells need be up to date. */
    void (*share_residual)(const Region *region, Level *level, int cell, const Field *x,
                           RightSide side);
    bool (*assemble_residual)(Region *region, Level *level, const Field *x);

    /* Improves a level's solution until the preconditioned residual has fallen by `tolerance`, or
     * for `most_iterations`, and gives their number. A rehearsal takes them all, and an interrupted
     * solve changes nothing. */
    int (*krylov_solve)(Region *region, Level *level, double tolerance, int most_iterations);
} Equation;

static inline int equation_components(const Equation *equation)
{
    return equation->primal + equation->multipliers;
}

/* Over any components, in one smoothing step. Each has an exchange. */
static inline int equation_sweeps(const Equation *equation)
{
    return equation->primal_sweeps + equation->multipliers;
}

/* Of one cell with n intervals. */
static inline size_t equation_cell_values(const Equation *equation, int n)
{
    return (size_t)equation_components(equation) * lattice_size(CELL, n);
}

/* Of a mesh with so many nodes off the boundary, and so many in all. */
static inline double equation_unknowns(const Equation *equation, double inner_nodes, double nodes)
{
    return equation->primal * inner_nodes + equation->multipliers * nodes;
}
