#include "solver/equations/poisson.h"

#include "solver/equations/poisson_bundles.h"
#include "solver/equations/poisson_stencils.h"
#include "solver/kernels/cell.h"
#include "solver/multigrid/cg.h"
#include "solver/multigrid/interface.h"
#include "solver/multigrid/laplacian.h"

static void make_solvable(Region *region, Level *level)
{
    (void)region, (void)level;
}

/* Puts a cell's shares of its containers' right-hand sides, or of their whole rows, in the buffer.
 */
static void share(const Region *region, Level *level, int cell, const double *u, const double *f,
                  bool are_whole)
{
    const Sharing *sharing = &region->plan.cells[cell].sharing;
    for (PartSet left = sharing->shared; left; left &= left - 1) {
        Part part = parts_first(left);
        const Stencil *stencil = region_stencil(region, cell, part);
        const GhostMap *map = region_ghost_map(region, level, cell, part);
        double *packed = interface_share(region, interface_primal(region), cell, part, level->n);
        ghost_map_defect(map, stencil, are_whole ? stencil->used : stencil->leaving, u, f, packed);
    }
}

static void begin_smoothing(const Region *region, Level *level, int cell)
{
    share(region, level, cell, level->u.cells[cell], level->f[cell], false);
}

static void smooth(Region *region, Level *level, int steps, BundleStep then)
{
    for (int step = 1; step <= steps && laplacian_begin_sweep(region, level); step++)
        for (int cell = 0; cell < region->plan.cell_count; cell++) {
            laplacian_refresh_ghosts(region, level, cell);
            region->kernels.relax(laplacian_interior(region, cell), region->setup.cycle.omega,
                                  level->n, level->u.cells[cell], level->f[cell],
                                  level->u.cells[(cell + 1) % region->plan.cell_count]);
            if (step < steps) /* while the cell is in the cache */
                begin_smoothing(region, level, cell);
            else if (then)
                then(region, level, cell);
        }
}

static void interior_residual(const Region *region, const Level *level, int cell, const double *x,
                              RightSide side, double *residual)
{
    cell_residual(laplacian_interior(region, cell), level->n, x, side.f, residual);
}

static void interior_squares(const Region *region, const Level *level, int cell, Squares *squares)
{
    *squares =
        (Squares){region->kernels.residual_squared(laplacian_interior(region, cell), level->n,
                                                   level->u.cells[cell], level->f[cell]),
                  0};
}

/* Parts go in the cell's own order, as they must in a bundle. */
static void restrict_residual(const Region *region, Level *level, int cell, double *coarse)
{
    const double *u = level->u.cells[cell];
    region->kernels.restrict_residual(laplacian_interior(region, cell), level->n, u, level->f[cell],
                                      coarse);
    for (PartSet left = region->plan.cells[cell].sharing.shared; left; left &= left - 1) {
        const Stencil *stencil = region_stencil(region, cell, parts_first(left));
        const GhostMap *map =
            ghost_map_get(&level->ghost_maps, ghost_map_ascending(parts_first(left)));
        ghost_map_defect(map, stencil, stencil->used, u, level->f[cell], region->scratch);
        ghost_map_restrict(map, region->scratch, coarse);
    }
}

static void prolong(const Region *region, int n, const double *coarse, double *fine)
{
    region->kernels.prolong(n, coarse, fine);
}

static void part_residual(const Region *region, Level *level, int cell, Part part, const double *x,
                          RightSide side, double *packed)
{
    const Stencil *stencil = region_stencil(region, cell, part);
    ghost_map_defect(region_ghost_map(region, level, cell, part), stencil, stencil->used, x, side.f,
                     packed);
}

/* The couplings within a container are cheaper once, on its own values, than in each share. But
 * only the level's own solution has its containers up to date. */
static void share_residual(const Region *region, Level *level, int cell, const double *x,
                           RightSide side)
{
    share(region, level, cell, x, side.f, x != level->u.cells[cell]);
}

static bool assemble_residual(Region *region, Level *level, bool is_of_solution)
{
    return is_of_solution ? laplacian_container_residuals(region, level)
                          : interface_assemble(region, level, interface_all(region));
}

static const BundleSteps ON_SINGLE_CELLS = {
    .lanes = 1,
    .begin_smoothing = begin_smoothing,
    .smooth = smooth,
    .interior_residual = interior_residual,
    .interior_squares = interior_squares,
    .restrict_residual = restrict_residual,
    .prolong = prolong,
    .share_residual = share_residual,
};

const Equation POISSON = {
    .primal = 1,
    .primal_sweeps = 1,
    .own_bytes = (double)sizeof(BundleStencils) / BUNDLE_LANES,
    /* A row costs 15 multiplications and 15 additions; a cell's half of a face's row has 11 terms.
     * A transfer costs 3 operations a node, and a CG iteration 11 beside its matrix row. A check
     * squares and adds residuals that its step has at hand, and over-relaxation adds a share of the
     * old value. */
    .work = {[STEP_SWEEP] = {30, 22},
             [STEP_RESTRICT] = {33, 25},
             [STEP_PROLONG] = {3, 3},
             [STEP_NORM] = {32, 24},
             [STEP_KRYLOV_ITERATION] = {41, 33},
             [STEP_CHECK_INTERFACE] = {0, 2},
             [STEP_CHECK_CELL] = {2, 0},
             [STEP_OVER_RELAX] = {2, 1}},
    .on_single_cells = &ON_SINGLE_CELLS,
    .on_several_cells = &POISSON_ON_BUNDLES,
    .make_solvable = make_solvable,
    .part_residual = part_residual,
    .assemble_residual = assemble_residual,
    .krylov_solve = cg_solve,
};
