/* What cycles, exchanges, recovery and engines know of the equation that they solve.
 *
 * Its primal components each have the Laplacian as their own block, and Dirichlet values on the
 * boundary. A Lagrange multiplier may follow them, as the pressure follows the velocity. That is
 * unknown on the boundary too, and free up to a constant where they are fixed all round.
 *
 * A region keeps its cells in bundles: one cell, or several in one array. At each node that holds
 * the components of one cell after the other. `cell` counts among a region's own cells. */
#pragma once

#include "solver/comm/work.h"
#include "solver/kernels/lattice.h"

enum { MOST_COMPONENTS = 4, MOST_LANES = 4 };

typedef struct Region Region;
typedef struct Level Level;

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

/* Something to be done for the bundle that begins with `cell`. */
typedef void (*BundleStep)(const Region *region, Level *level, int cell);

/* An equation's steps on bundles of `lanes` cells. Each `cell` is a bundle's first. */
typedef struct {
    int lanes;

    /* Makes the region's `own` data, as one block for free(). May be NULL. */
    void *(*build)(const Region *region);

    /* The first readies a bundle whose values are new, and the second then smooths all, at least
     * once. `then` may be NULL, and gets each bundle as it is finished and still in the cache. */
    BundleStep begin_smoothing;
    void (*smooth)(Region *region, Level *level, int steps, BundleStep then);

    /* The residual inside the cells: as an array, or squared for each. The second may use the
     * region's scratch array. */
    void (*interior_residual)(const Region *region, const Level *level, int cell, const double *x,
                              RightSide side, double *residual);
    void (*interior_squares)(const Region *region, const Level *level, int cell, Squares *squares);

    /* Adds the cells' unassembled residual to the coarser right-hand side, and may use the scratch
     * array too. It need not get Dirichlet values right: they restrict to Dirichlet nodes only,
     * whose right-hand side is not read. */
    void (*restrict_residual)(const Region *region, Level *level, int cell, double *coarse);

    /* Adds the interpolant of a coarser array to one of n intervals. */
    void (*prolong)(const Region *region, int n, const double *coarse, double *fine);

    /* The cells' shares for the equation's `assemble_residual`. `x` is the bundle's array in the
     * level's solution, or any other of that shape. */
    void (*share_residual)(const Region *region, Level *level, int cell, const double *x,
                           RightSide side);
} BundleSteps;

typedef struct {
    int primal, multipliers;
    int primal_sweeps;          /* in a smoothing step; the multiplier has one more */
    int extra_steps;            /* of smoothing, on each coarser level */
    int surface_values;         /* that the smoother keeps for each node on a cell's surface */
    double own_bytes;           /* the most that `build` takes for each cell */
    bool weighs_errors_by_mass; /* or else a cell's nodes equally */
    NodeWork work[STEP_COUNT];

    /* The second may be NULL. It is faster where a region has the cells to fill its lanes, and
     * gives the same bits. */
    const BundleSteps *on_single_cells, *on_several_cells;

    /* Sets the level's `divergence` so that its problem has a solution. Collective. */
    void (*make_solvable)(Region *region, Level *level);

    /* One cell's share of the residual on a shared part, packed; 0 for Dirichlet values. On a cut
     * it is the right-hand side less the flux. */
    void (*part_residual)(const Region *region, Level *level, int cell, Part part, const double *x,
                          RightSide side, double *packed);

    /* After `share_residual` for every bundle, it leaves each container's residual as its total. It
     * is collective, and false if the region is interrupted. */
    bool (*assemble_residual)(Region *region, Level *level, bool is_of_solution);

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
