#include "solver/equations/poisson.h"

#include "solver/kernels/cell.h"
#include "solver/multigrid/cg.h"
#include "solver/multigrid/interface.h"
#include "solver/multigrid/laplacian.h"

#include <string.h>

static void *build(const Region *region)
{
    (void)region;
    return NULL;
}

static void make_solvable(Region *region, Level *level)
{
    (void)region, (void)level;
}

/* Puts a cell's shares of its containers' right-hand sides in the buffer. */
static void share(const Region *region, Level *level, int cell, const double *u, const double *f)
{
    const Sharing *sharing = &region->plan.cells[cell].sharing;
    for (PartSet left = sharing->shared; left; left &= left - 1) {
        Part part = parts_first(left);
        const Stencil *stencil = &region->stencils[cell].of[part];
        const GhostMap *map = region_ghost_map(region, level, cell, part);
        double *packed = interface_share(region, interface_primal(region), cell, part, level->n);
        if (parts_hold(sharing->unknown, part))
            ghost_map_defect(map, stencil, stencil->leaving, u, f, packed);
        else
            memset(packed, 0, map->inner_size * sizeof *packed);
    }
}

static void begin_smoothing(const Region *region, Level *level, int cell)
{
    share(region, level, cell, level->u.cells[cell], level->f[cell]);
}

static void smooth(Region *region, Level *level, int steps)
{
    for (int step = 1; step <= steps && laplacian_relax_containers(region, level); step++)
        for (int cell = 0; cell < region->plan.cell_count; cell++) {
            laplacian_refresh_ghosts(region, level, cell);
            region->kernels.relax(laplacian_interior(region, cell), level->n, level->u.cells[cell],
                                  level->f[cell],
                                  level->u.cells[(cell + 1) % region->plan.cell_count]);
            if (step < steps) /* while the cell is in the cache */
                begin_smoothing(region, level, cell);
        }
}

static void interior_residual(const Region *region, const Level *level, int cell, const double *x,
                              RightSide side, double *residual)
{
    cell_residual(laplacian_interior(region, cell), level->n, x, side.f, residual);
}

static Squares interior_squares(const Region *region, const Level *level, int cell)
{
    return (Squares){region->kernels.residual_squared(laplacian_interior(region, cell), level->n,
                                                      level->u.cells[cell], level->f[cell]),
                     0};
}

static void restrict_interior(const Region *region, const Level *level, int cell, double *coarse)
{
    region->kernels.restrict_residual(laplacian_interior(region, cell), level->n,
                                      level->u.cells[cell], level->f[cell], coarse);
}

static void prolong(const Region *region, int n, const double *coarse, double *fine)
{
    region->kernels.prolong(n, coarse, fine);
}

static void part_residual(const Region *region, Level *level, int cell, Part part, const double *x,
                          RightSide side, double *packed)
{
    const Stencil *stencil = &region->stencils[cell].of[part];
    ghost_map_defect(region_ghost_map(region, level, cell, part), stencil, stencil->used, x, side.f,
                     packed);
}

/* The couplings within a container are cheaper once, on its own values, than in each share. */
static void share_residual(const Region *region, Level *level, int cell, const Field *x,
                           RightSide side)
{
    if (x != &level->u)
        interface_gather(region, level, x, cell);
    share(region, level, cell, x->cells[cell], side.f);
}

const Equation POISSON = {
    .primal = 1,
    .primal_sweeps = 1,
    /* A row costs 15 multiplications and 15 additions; a cell's half of a face's row has 11 terms.
     * A transfer costs 3 operations a node, and a CG iteration 11 beside its matrix row. A check
     * squares and adds residuals that its step has at hand. */
    .work = {[STEP_SWEEP] = {30, 22},
             [STEP_RESTRICT] = {33, 25},
             [STEP_PROLONG] = {3, 3},
             [STEP_NORM] = {32, 24},
             [STEP_KRYLOV_ITERATION] = {41, 33},
             [STEP_CHECK_INTERFACE] = {0, 2},
             [STEP_CHECK_CELL] = {2, 0}},
    .build = build,
    .make_solvable = make_solvable,
    .begin_smoothing = begin_smoothing,
    .smooth = smooth,
    .interior_residual = interior_residual,
    .interior_squares = interior_squares,
    .restrict_interior = restrict_interior,
    .prolong = prolong,
    .part_residual = part_residual,
    .share_residual = share_residual,
    .assemble_residual = laplacian_container_residuals,
    .krylov_solve = cg_solve,
};
