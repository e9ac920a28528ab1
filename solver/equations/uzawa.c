#include "solver/equations/uzawa.h"

#include "solver/equations/stokes_stencils.h"
#include "solver/multigrid/corruption.h"
#include "solver/multigrid/interface.h"
#include "solver/multigrid/laplacian.h"
#include "solver/multigrid/steps.h"

#include <math.h>
#include <string.h>

typedef enum { FIRST_SWEEP, LATER_SWEEP, PRESSURE_UPDATE } Stage;

/* Puts a cell's shares for what comes next in the buffer. The pressure stands still during a step,
 * so the first sweep leaves its terms in the cell's surface array, part after part. */
static void share(const Region *region, Level *level, int cell, Stage next)
{
    const StokesKernels *kernels = region->kernels.stokes;
    int n = level->n;
    const double *x = level->u.cells[cell];
    double *rest = region->surfaces[cell];
    for (Part part = PART_FIRST; part < PART_CELL; part++) {
        const GhostMap *map = region_ghost_map(region, level, cell, part);
        StokesPart rows = stokes_part(region, cell, part, n, level->divergence[cell]);
        Components of =
            next == PRESSURE_UPDATE ? interface_multiplier(region) : interface_primal(region);
        double *packed = interface_share(region, of, cell, part, n);
        if (next == FIRST_SWEEP)
            kernels->part_rest(&rows, map, x, level->f[cell], rest);
        if (next == PRESSURE_UPDATE)
            kernels->part_continuity(&rows, map, x, rest, packed);
        else if (parts_hold(region->plan.cells[cell].sharing.unknown, part))
            kernels->part_defect(&rows, map, x, rest, packed);
        else
            memset(packed, 0, (size_t)of.count * map->inner_size * sizeof *packed);
        rest += STOKES_COMPONENTS * map->inner_size;
    }
}

void uzawa_begin(const Region *region, Level *level, int cell)
{
    share(region, level, cell, FIRST_SWEEP);
}

/* What turns a continuity residual on a part into the pressure's change. */
static double update_factor(const Region *region, int cell, Part part, int n)
{
    return -region->setup.cycle.multiplier_weight * n * n /
           stokes_stencils(region, cell)->diagonal[part];
}

/* The last sweep also updates the pressure inside the cell, which needs no message. */
static void sweep_cell(const Region *region, Level *level, int cell, bool is_last)
{
    const StokesKernels *kernels = region->kernels.stokes;
    int n = level->n;
    StokesRows rows = stokes_interior(region, cell, n, level->divergence[cell]);
    const double *next = level->u.cells[(cell + 1) % region->plan.cell_count];
    laplacian_refresh_ghosts(region, level, cell);
    if (is_last)
        kernels->relax_and_update(&rows, n, level->u.cells[cell], level->f[cell], next,
                                  update_factor(region, cell, PART_CELL, n), region->scratch);
    else
        kernels->relax(&rows, n, level->u.cells[cell], level->f[cell], next);
    share(region, level, cell, is_last ? PRESSURE_UPDATE : LATER_SWEEP);
}

static bool sweep_velocity(Region *region, Level *level)
{
    for (int sweep = 1; sweep <= UZAWA_SWEEPS; sweep++) {
        if (!laplacian_begin_sweep(region, level))
            return false;
        for (int cell = 0; cell < region->plan.cell_count; cell++)
            sweep_cell(region, level, cell, sweep == UZAWA_SWEEPS);
    }
    return true;
}

/* Containers that corruption has reached get no residual, and so keep their pressure. An update
 * turns a continuity residual into a momentum residual that is larger by about 1 / h. */
static void shield_containers(const Region *region, int n)
{
    for (int dimension = VERTEX; dimension <= FACE; dimension++)
        for (int i = 0; i < region->plan.container_count[dimension]; i++) {
            double *total = interface_total(region, interface_multiplier(region), dimension, i, n);
            size_t count = lattice_inner_size(dimension, n);
            double h =
                cbrt(region->masses.containers[dimension][i].mass / region->setup.problem->length) /
                n;
            if (corruption_reaches(region, dimension, i, total, count, 1 / h))
                memset(total, 0, count * sizeof *total);
        }
}

static void update_surface_pressure(const Region *region, Level *level, int cell)
{
    int n = level->n;
    double *p = level->u.cells[cell] + PRESSURE;
    for (Part part = PART_FIRST; part < PART_CELL; part++) {
        const GhostMap *map = region_ghost_map(region, level, cell, part);
        const double *total =
            interface_total(region, interface_multiplier(region), part_dimension(part),
                            region->plan.cells[cell].parts[part].container, n);
        double factor = update_factor(region, cell, part, n);
        for (size_t i = 0; i < map->inner_size; i++)
            p[map->reach[CENTRE][i]] += factor * total[i];
    }
}

void uzawa_smooth(Region *region, Level *level, int steps, BundleStep then)
{
    for (int step = 1; step <= steps && sweep_velocity(region, level); step++) {
        step_charge(region, STEP_MULTIPLIER, level->n);
        if (!interface_assemble(region, level, interface_multiplier(region)) ||
            !step_proceed(region, level, &region->operation.sweeps))
            return;
        if (region->corruption_limit > 0)
            shield_containers(region, level->n);
        for (int cell = 0; cell < region->plan.cell_count; cell++) {
            update_surface_pressure(region, level, cell);
            if (step < steps) /* while the surface is in the cache */
                uzawa_begin(region, level, cell);
            else if (then)
                then(region, level, cell);
        }
    }
}
