#include "solver/equations/uzawa.h"

#include "solver/equations/stokes_stencils.h"
#include "solver/multigrid/corruption.h"
#include "solver/multigrid/interface.h"
#include "solver/multigrid/laplacian.h"
#include "solver/multigrid/steps.h"

#include <string.h>

/* A cell's work array holds the velocity's right-hand side during the sweeps, and after them the
 * change of its pressure. */

void uzawa_begin(const Region *region, Level *level, int cell)
{
    int n = level->n;
    const double *x = level->u.cells[cell];
    double *momentum = region->work[cell];
    Coupling interior = stokes_interior(region, cell, n, 0);
    region->kernels.momentum(&interior, n, x, level->f[cell], momentum);
    for (PartSet left = region->plan.cells[cell].sharing.unknown; left; left &= left - 1) {
        Part part = parts_first(left);
        PartCoupling rows = stokes_part(region, cell, part, n, 0);
        coupling_part_momentum(&rows, region_ghost_map(region, level, cell, part), n, x,
                               level->f[cell], momentum);
    }
    laplacian_share(region, level, cell, x, momentum);
}

/* What turns a continuity residual on a part into the pressure's change. */
static double update_factor(const Region *region, int cell, Part part, int n)
{
    return -region->setup.cycle.multiplier_weight * n * n /
           stokes_stencils(region, cell)->diagonal[part];
}

static void share_continuity(const Region *region, Level *level, int cell)
{
    int n = level->n;
    const double *x = level->u.cells[cell];
    Coupling interior = stokes_interior(region, cell, n, level->divergence[cell]);
    region->kernels.continuity(&interior, n, x, level->f[cell],
                               update_factor(region, cell, PART_CELL, n), region->work[cell]);
    for (Part part = PART_FIRST; part < PART_CELL; part++) {
        PartCoupling rows = stokes_part(region, cell, part, n, level->divergence[cell]);
        coupling_part_continuity(
            &rows, region_ghost_map(region, level, cell, part), n, x, level->f[cell],
            interface_share(region, interface_multiplier(region), cell, part, n));
    }
}

/* Containers that corruption has reached get no residual, and so keep their pressure. */
static void shield_containers(const Region *region, int n)
{
    for (int dimension = VERTEX; dimension <= FACE; dimension++)
        for (int i = 0; i < region->plan.container_count[dimension]; i++) {
            double *total = interface_total(region, interface_multiplier(region), dimension, i, n);
            size_t count = lattice_inner_size(dimension, n);
            if (corruption_reaches(region, dimension, i, total, count))
                memset(total, 0, count * sizeof *total);
        }
}

static void update_pressure(const Region *region, Level *level, int cell)
{
    int n = level->n;
    size_t size = lattice_size(CELL, n);
    double *restrict change = region->work[cell];
    for (Part part = PART_FIRST; part < PART_CELL; part++) {
        const GhostMap *map = region_ghost_map(region, level, cell, part);
        const double *total =
            interface_total(region, interface_multiplier(region), part_dimension(part),
                            region->plan.cells[cell].parts[part].container, n);
        double factor = update_factor(region, cell, part, n);
        for (size_t i = 0; i < map->inner_size; i++)
            change[map->reach[CENTRE][i]] = factor * total[i];
    }
    double *p = level->u.cells[cell] + PRESSURE * size;
    for (size_t i = 0; i < size; i++)
        p[i] += change[i];
}

/* Each cell does its part of what comes next while it is in the cache. */
static bool sweep_velocity(Region *region, Level *level)
{
    for (int sweep = 1; sweep <= UZAWA_SWEEPS; sweep++) {
        if (!laplacian_relax_containers(region, level))
            return false;
        for (int cell = 0; cell < region->plan.cell_count; cell++) {
            laplacian_relax_cell(region, level, cell, region->work[cell]);
            if (sweep < UZAWA_SWEEPS)
                laplacian_share(region, level, cell, level->u.cells[cell], region->work[cell]);
            else
                share_continuity(region, level, cell);
        }
    }
    return true;
}

void uzawa_smooth(Region *region, Level *level, int steps)
{
    for (int step = 1; step <= steps && sweep_velocity(region, level); step++) {
        step_charge(region, STEP_MULTIPLIER, level->n);
        if (!interface_assemble(region, level, interface_multiplier(region)) ||
            !step_proceed(region, level, &region->operation.sweeps))
            return;
        if (region->corruption_limit > 0)
            shield_containers(region, level->n);
        for (int cell = 0; cell < region->plan.cell_count; cell++) {
            update_pressure(region, level, cell);
            if (step < steps)
                uzawa_begin(region, level, cell);
        }
    }
}
