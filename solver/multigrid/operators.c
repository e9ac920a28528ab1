#include "solver/multigrid/operators.h"

#include "solver/kernels/cell.h"
#include "solver/multigrid/corruption.h"
#include "solver/multigrid/interface.h"
#include "solver/multigrid/steps.h"

#include <math.h>
#include <string.h>

static const Stencil *interior_stencil(const Region *region, int cell)
{
    return &region->stencils[cell].of[PART_CELL];
}

static void relax_containers(const Region *region, const Level *level)
{
    int n = level->n;
    for (int dimension = VERTEX; dimension <= FACE; dimension++)
        for (int i = 0; i < region->plan.container_count[dimension]; i++) {
            interface_set_rim(region, &level->u, dimension, i, n);
            if (corruption_reaches(region, dimension, i))
                continue;
            const ContainerStencil *stencil = &region->container_stencils[dimension][i];
            double *u = field_container(&level->u, dimension, i, n);
            const double *rhs = interface_total(region, dimension, i, n);
            if (dimension == FACE)
                region->kernels.face_relax(stencil, n, u, rhs);
            else if (dimension == EDGE)
                container_relax_edge(stencil, n, u, rhs);
            else
                container_relax_vertex(stencil, u, rhs);
        }
}

/* The cells' shares must be in the buffer. */
static void sweep_shared(Region *region, Level *level, int sweeps)
{
    double **u = level->u.cells;
    for (int sweep = 1; sweep <= sweeps; sweep++) {
        step_charge(region, STEP_SWEEP, level->n);
        if (region->corruption_limit > 0)
            step_charge(region, STEP_CHECK_INTERFACE, level->n);
        if (!interface_assemble(region, level) ||
            !step_proceed(region, level, &region->operation.sweeps))
            return;
        relax_containers(region, level);
        for (int cell = 0; cell < region->plan.cell_count; cell++) {
            interface_store(region, level, &level->u, cell);
            region->kernels.relax(interior_stencil(region, cell), level->n, u[cell], level->f[cell],
                                  u[(cell + 1) % region->plan.cell_count]);
            if (sweep < sweeps) /* while the cell is in the cache */
                interface_share(region, level, u[cell], level->f[cell], cell);
        }
    }
}

void operator_smooth(Region *region, int refinement, int sweeps)
{
    Level *level = &region->levels[refinement];
    if (region->is_interrupted)
        return;
    for (int cell = 0; sweeps > 0 && cell < region->plan.cell_count; cell++)
        interface_share(region, level, level->u.cells[cell], level->f[cell], cell);
    sweep_shared(region, level, sweeps);
}

/* Adds a cell's unassembled residual to its coarse right-hand side. Dirichlet parts are left out:
 * they restrict to Dirichlet nodes only, whose right-hand side is not read. */
static void restrict_own_share(const Region *region, Level *level, int cell, double *coarse)
{
    const PlannedCell *planned = &region->plan.cells[cell];
    const double *u = level->u.cells[cell];
    region->kernels.restrict_residual(interior_stencil(region, cell), level->n, u, level->f[cell],
                                      coarse);
    for (PartSet left = planned->sharing.unknown; left; left &= left - 1) {
        const CellPart *part = &planned->parts[__builtin_ctz(left)];
        const Stencil *stencil = &region->stencils[cell].of[__builtin_ctz(left)];
        const GhostMap *map = ghost_map_get(&level->ghost_maps, part->orientation);
        double *packed = region->buffer + extent_values(part->slot, level->n);
        ghost_map_defect(map, stencil, stencil->used, u, level->f[cell], packed);
        ghost_map_restrict(map, packed, coarse);
    }
}

static void zero_cell(double *values, int n)
{
    memset(values, 0, lattice_size(CELL, n) * sizeof *values);
}

void operator_restrict_residual(Region *region, int refinement)
{
    Level *fine = &region->levels[refinement];
    Level *coarse = fine - 1;
    if (region->is_interrupted)
        return;
    step_charge(region, STEP_RESTRICT, fine->n);
    for (int cell = 0; cell < region->plan.cell_count; cell++) {
        zero_cell(coarse->f[cell], coarse->n);
        restrict_own_share(region, fine, cell, coarse->f[cell]);
        zero_cell(coarse->u.cells[cell], coarse->n);
        interface_gather(region, coarse, &coarse->u, cell);
    }
}

void operator_correct_and_smooth(Region *region, int refinement, int sweeps)
{
    Level *fine = &region->levels[refinement];
    if (!step_proceed(region, fine, &region->operation.corrections))
        return;
    step_charge(region, STEP_PROLONG, fine->n);
    for (int cell = 0; cell < region->plan.cell_count; cell++) {
        region->kernels.prolong(fine->n, fine[-1].u.cells[cell], fine->u.cells[cell]);
        interface_gather(region, fine, &fine->u, cell);
        interface_share(region, fine, fine->u.cells[cell], fine->f[cell], cell);
    }
    sweep_shared(region, fine, sweeps);
}

void operator_coarsen_problem(Region *region, int refinement)
{
    Level *fine = &region->levels[refinement];
    Level *coarse = fine - 1;
    if (region->is_interrupted)
        return;
    step_charge(region, STEP_PROLONG, fine->n);
    for (int cell = 0; cell < region->plan.cell_count; cell++) {
        if (fine->f[cell])
            cell_restrict(fine->n, fine->f[cell], coarse->f[cell]);
        else
            zero_cell(coarse->f[cell], coarse->n);
        cell_inject(fine->n, fine->u.cells[cell], coarse->u.cells[cell]);
        interface_gather(region, coarse, &coarse->u, cell);
    }
}

void operator_interpolate_solution(Region *region, int refinement)
{
    Level *fine = &region->levels[refinement];
    int n = fine->n;
    if (!step_proceed(region, fine, &region->operation.corrections))
        return;
    step_charge(region, STEP_PROLONG, n);
    for (int cell = 0; cell < region->plan.cell_count; cell++) {
        PartSet unknown = region->plan.cells[cell].sharing.unknown | 1U << PART_CELL;
        zero_cell(region->scratch, n);
        region->kernels.prolong(n, fine[-1].u.cells[cell], region->scratch);
        size_t i = 0;
        for (Walk w = lattice_walk(CELL, n, false); w.more; lattice_advance(&w), i++)
            if (parts_hold(unknown, lattice_part(n, w.node)))
                fine->u.cells[cell][i] = region->scratch[i];
        interface_gather(region, fine, &fine->u, cell);
    }
}

bool operator_container_residuals(Region *region, Level *level, const Field *x)
{
    int n = level->n;
    if (!interface_assemble(region, level))
        return false;
    for (int dimension = VERTEX; dimension <= FACE; dimension++)
        for (int i = 0; i < region->plan.container_count[dimension]; i++)
            container_residual(dimension, &region->container_stencils[dimension][i], n,
                               field_container(x, dimension, i, n),
                               interface_total(region, dimension, i, n));
    return true;
}

double operator_residual_norm(Region *region)
{
    Level *level = region_finest(region);
    int n = level->n;
    if (region->is_interrupted)
        return nan("");
    step_charge(region, STEP_NORM, n);

    Sum squares = {0};
    for (int cell = 0; cell < region->plan.cell_count; cell++) {
        const double *u = level->u.cells[cell];
        sum_add(&squares, region->kernels.residual_squared(interior_stencil(region, cell), n, u,
                                                           level->f[cell]));
        interface_share(region, level, u, level->f[cell], cell);
    }
    if (!operator_container_residuals(region, level, &level->u))
        return nan("");
    for (int dimension = VERTEX; dimension <= FACE; dimension++)
        for (int i = 0; i < region->plan.container_count[dimension]; i++) {
            if (!region->plan.containers[dimension][i].owned)
                continue;
            const double *residual = interface_total(region, dimension, i, n);
            double sum = 0;
            for (size_t node = 0; node < lattice_inner_size(dimension, n); node++)
                sum += residual[node] * residual[node];
            sum_add(&squares, sum);
        }
    return step_reduce(region, &squares, 1) && step_proceed(region, level, NULL)
               ? sqrt(sum_value(squares)) / n
               : nan("");
}
