#include "solver/equations/stokes.h"

#include "solver/equations/stokes_stencils.h"
#include "solver/equations/uzawa.h"
#include "solver/kernels/cell.h"
#include "solver/multigrid/interface.h"
#include "solver/multigrid/minres.h"
#include "solver/multigrid/steps.h"
#include "solver/support/memory.h"

#include <stdlib.h>
#include <string.h>

/* The sum of B u over a cell's rows, as far as it comes from Dirichlet values: minus their outflow.
 * The rest cancels between the cells. */
static double fixed_inflow(const Region *region, Level *level, int cell)
{
    const Sharing *sharing = &region->plan.cells[cell].sharing;
    double inflow = 0;
    for (PartSet left = sharing->shared & ~sharing->unknown; left; left &= left - 1) {
        StokesPart rows = stokes_part(region, cell, parts_first(left), level->n, 0);
        const GhostMap *map = region_ghost_map(region, level, cell, parts_first(left));
        for (size_t axis = 0; axis < 3; axis++) {
            double column = 0;
            for (int i = 0; i < __builtin_popcount(rows.directions); i++)
                column += rows.terms[i].of_pressure[axis];
            inflow += rows.spacing * column * ghost_map_sum(map, level->u.cells[cell] + axis);
        }
    }
    return inflow;
}

/* Interpolated boundary data has a small net outflow, which would stall the residual. It is spread
 * over each enclosed piece, by lumped mass. */
static void make_solvable(Region *region, Level *level)
{
    const Masses *masses = &region->masses;
    Sum *defects = NEW(Sum, region->operation.pieces);
    for (int cell = 0; cell < region->plan.cell_count; cell++) {
        const double *f = level->f[cell];
        if (masses->cells[cell].piece != NO_PIECE)
            sum_add(&defects[masses->cells[cell].piece],
                    fixed_inflow(region, level, cell) -
                        (f ? cell_sum(level->n, STOKES_COMPONENTS, f + PRESSURE) : 0));
    }
    bool is_known = step_reduce(region, defects, region->operation.pieces);
    for (int cell = 0; is_known && cell < region->plan.cell_count; cell++) {
        int piece = masses->cells[cell].piece;
        if (piece != NO_PIECE)
            level->divergence[cell] =
                sum_value(defects[piece]) / (level->n * masses->volumes[piece]);
    }
    free(defects);
}

static void interior_residual(const Region *region, const Level *level, int cell, const double *x,
                              RightSide side, double *residual)
{
    StokesRows rows = stokes_interior(region, cell, level->n, side.divergence);
    region->kernels.stokes->residual(&rows, level->n, x, side.f, residual);
}

static void interior_squares(const Region *region, const Level *level, int cell, Squares *sums)
{
    StokesRows rows = stokes_interior(region, cell, level->n, level->divergence[cell]);
    double squares[STOKES_COMPONENTS];
    region->kernels.stokes->residual_squared(&rows, level->n, level->u.cells[cell], level->f[cell],
                                             squares, region->scratch);
    *sums = (Squares){squares[0] + squares[1] + squares[2], squares[PRESSURE]};
}

static void prolong(const Region *region, int n, const double *coarse, double *fine)
{
    region->kernels.stokes->prolong(n, coarse, fine);
}

static void part_residual(const Region *region, Level *level, int cell, Part part, const double *x,
                          RightSide side, double *packed)
{
    const GhostMap *map = region_ghost_map(region, level, cell, part);
    StokesPart rows = stokes_part(region, cell, part, level->n, side.divergence);
    region->kernels.stokes->part_residual(&rows, map, x, side.f, packed);
    if (!parts_hold(region->plan.cells[cell].sharing.unknown, part))
        memset(packed, 0, 3 * map->inner_size * sizeof *packed);
}

static void restrict_residual(const Region *region, Level *level, int cell, double *coarse)
{
    const double *x = level->u.cells[cell];
    StokesRows rows = stokes_interior(region, cell, level->n, level->divergence[cell]);
    region->kernels.stokes->restrict_residual(&rows, level->n, x, level->f[cell], coarse,
                                              region->scratch);
    for (Part part = PART_FIRST; part < PART_CELL; part++) {
        const GhostMap *map = region_ghost_map(region, level, cell, part);
        part_residual(region, level, cell, part, x, level_right_side(level, cell), region->scratch);
        for (size_t i = 0; i < STOKES_COMPONENTS; i++)
            ghost_map_restrict(map, region->scratch + i * map->inner_size, coarse + i);
    }
}

static void share_residual(const Region *region, Level *level, int cell, const double *x,
                           RightSide side)
{
    for (Part part = PART_FIRST; part < PART_CELL; part++)
        part_residual(region, level, cell, part, x, side,
                      interface_share(region, interface_all(region), cell, part, level->n));
}

static bool assemble_residual(Region *region, Level *level, bool is_of_solution)
{
    (void)is_of_solution;
    return interface_assemble(region, level, interface_all(region));
}

/* A node's four components fill a vector already. */
static const BundleSteps ON_SINGLE_CELLS = {
    .lanes = 1,
    .build = stokes_stencils_build,
    .begin_smoothing = uzawa_begin,
    .smooth = uzawa_smooth,
    .interior_residual = interior_residual,
    .interior_squares = interior_squares,
    .restrict_residual = restrict_residual,
    .prolong = prolong,
    .share_residual = share_residual,
};

const Equation STOKES = {
    .primal = 3,
    .multipliers = 1,
    .primal_sweeps = UZAWA_SWEEPS,
    .extra_steps = 2,
    .surface_values = STOKES_COMPONENTS,
    .own_bytes = sizeof(StokesStencils) + sizeof(StokesShape),
    .weighs_errors_by_mass = true,
    /* Each of the ten blocks of A, B, B^T and C costs what a row of Poisson's does: 30, or 22 for a
     * cell's half of a face. A step takes B^T once for both sweeps. A MINRES iteration needs 18
     * operations for each value beside its matrix row. */
    .work = {[STEP_SWEEP] = {90, 66},
             [STEP_MULTIPLIER] = {212, 156},
             [STEP_RESTRICT] = {312, 232},
             [STEP_PROLONG] = {12, 12},
             [STEP_NORM] = {309, 229},
             [STEP_KRYLOV_ITERATION] = {372, 292},
             [STEP_FLUX] = {0, 88},
             [STEP_CHECK_INTERFACE] = {0, 7},
             [STEP_CHECK_CELL] = {8, 0},
             [STEP_OVER_RELAX] = {6, 3}},
    .on_single_cells = &ON_SINGLE_CELLS,
    .make_solvable = make_solvable,
    .part_residual = part_residual,
    .assemble_residual = assemble_residual,
    .krylov_solve = minres_solve,
};
