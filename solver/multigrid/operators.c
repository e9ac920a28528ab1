#include "solver/multigrid/operators.h"

#include "solver/kernels/cell.h"
#include "solver/multigrid/interface.h"
#include "solver/multigrid/steps.h"

#include <math.h>
#include <string.h>

void operator_smooth(Region *region, int refinement, int steps)
{
    Level *level = &region->levels[refinement];
    if (region->is_interrupted)
        return;
    for (int cell = 0; steps > 0 && cell < region->plan.cell_count; cell++)
        region->equation->begin_smoothing(region, level, cell);
    region->equation->smooth(region, level, steps);
}

/* Adds a cell's unassembled residual to its coarse right-hand side. Dirichlet values need none:
 * they restrict to Dirichlet nodes only, whose right-hand side is not read. */
static void restrict_own_share(const Region *region, Level *level, int cell, double *coarse)
{
    region->equation->restrict_interior(region, level, cell, coarse);
    for (PartSet left = region->plan.cells[cell].sharing.shared; left; left &= left - 1) {
        Part part = parts_first(left);
        const GhostMap *map = region_ghost_map(region, level, cell, part);
        region->equation->part_residual(region, level, cell, part, level->u.cells[cell],
                                        level_right_side(level, cell), region->scratch);
        for (size_t i = 0; i < (size_t)equation_components(region->equation); i++)
            ghost_map_restrict(map, region->scratch + i * map->inner_size, coarse + i);
    }
}

static void zero_cell(const Region *region, double *values, int n)
{
    memset(values, 0, equation_cell_values(region->equation, n) * sizeof *values);
}

void operator_restrict_residual(Region *region, int refinement)
{
    Level *fine = &region->levels[refinement];
    Level *coarse = fine - 1;
    if (region->is_interrupted)
        return;
    step_charge(region, STEP_RESTRICT, fine->n);
    for (int cell = 0; cell < region->plan.cell_count; cell++) {
        zero_cell(region, coarse->f[cell], coarse->n);
        coarse->divergence[cell] = 0;
        restrict_own_share(region, fine, cell, coarse->f[cell]);
        zero_cell(region, coarse->u.cells[cell], coarse->n);
        interface_gather(region, coarse, &coarse->u, cell);
    }
}

/* Adds the interpolated solution of the next coarser level to an array of a cell's. */
static void prolong(const Region *region, const Level *fine, int cell, double *values)
{
    region->equation->prolong(region, fine->n, fine[-1].u.cells[cell], values);
}

void operator_correct_and_smooth(Region *region, int refinement, int steps)
{
    Level *fine = &region->levels[refinement];
    if (!step_proceed(region, fine, &region->operation.corrections))
        return;
    step_charge(region, STEP_PROLONG, fine->n);
    for (int cell = 0; cell < region->plan.cell_count; cell++) {
        prolong(region, fine, cell, fine->u.cells[cell]);
        interface_gather(region, fine, &fine->u, cell);
        region->equation->begin_smoothing(region, fine, cell);
    }
    region->equation->smooth(region, fine, steps);
}

void operator_coarsen_problem(Region *region, int refinement)
{
    Level *fine = &region->levels[refinement];
    Level *coarse = fine - 1;
    int components = equation_components(region->equation);
    if (region->is_interrupted)
        return;
    step_charge(region, STEP_PROLONG, fine->n);
    for (int cell = 0; cell < region->plan.cell_count; cell++) {
        zero_cell(region, coarse->f[cell], coarse->n);
        if (fine->f[cell])
            cell_restrict(fine->n, components, fine->f[cell], coarse->f[cell]);
        cell_inject(fine->n, components, fine->u.cells[cell], coarse->u.cells[cell]);
        coarse->divergence[cell] = fine->divergence[cell];
        interface_gather(region, coarse, &coarse->u, cell);
    }
    region->equation->make_solvable(region, coarse);
}

void operator_interpolate_solution(Region *region, int refinement)
{
    Level *fine = &region->levels[refinement];
    int n = fine->n;
    if (!step_proceed(region, fine, &region->operation.corrections))
        return;
    step_charge(region, STEP_PROLONG, n);
    for (int cell = 0; cell < region->plan.cell_count; cell++) {
        const Sharing *sharing = &region->plan.cells[cell].sharing;
        zero_cell(region, region->scratch, n);
        prolong(region, fine, cell, region->scratch);
        size_t i = 0;
        for (Walk w = lattice_walk(CELL, n, false); w.more; lattice_advance(&w)) {
            Part part = lattice_part(n, w.node);
            for (int component = 0; component < equation_components(region->equation);
                 component++, i++)
                if (part == PART_CELL ||
                    parts_hold(component < region->equation->primal ? sharing->unknown
                                                                    : sharing->shared,
                               part))
                    fine->u.cells[cell][i] = region->scratch[i];
        }
        interface_gather(region, fine, &fine->u, cell);
    }
}

enum { PRIMAL_SQUARES, MULTIPLIER_SQUARES, MULTIPLIER_INTEGRAL, NORM_SUMS };

/* Over a cell, by lumped mass. */
static double multiplier_integral(const Region *region, Level *level, int cell)
{
    const double *p = level->u.cells[cell] + region->equation->primal;
    double sum = cell_sum(level->n, equation_components(region->equation), p);
    for (Part part = PART_FIRST; part < PART_CELL; part++)
        sum += (region->masses.fractions[part] - 1) *
               ghost_map_sum(region_ghost_map(region, level, cell, part), p);
    return sum * region->masses.cells[cell].mass / pow(level->n, 3);
}

static void add_container_squares(const Region *region, int dimension, int index, int n, Sum *sums)
{
    const double *residual = interface_total(region, interface_all(region), dimension, index, n);
    for (int component = 0; component < equation_components(region->equation); component++) {
        double sum = 0;
        for (size_t node = 0; node < lattice_inner_size(dimension, n); node++, residual++)
            sum += *residual * *residual;
        sum_add(&sums[component < region->equation->primal ? PRIMAL_SQUARES : MULTIPLIER_SQUARES],
                sum);
    }
}

Norm operator_residual_norm(Region *region)
{
    const Equation *equation = region->equation;
    Level *level = region_finest(region);
    int n = level->n;
    Norm unknown = {nan(""), nan("")};
    if (region->is_interrupted)
        return unknown;
    step_charge(region, STEP_NORM, n);

    Sum sums[NORM_SUMS] = {{0}};
    for (int cell = 0; cell < region->plan.cell_count; cell++) {
        Squares squares = equation->interior_squares(region, level, cell);
        sum_add(&sums[PRIMAL_SQUARES], squares.primal);
        sum_add(&sums[MULTIPLIER_SQUARES], squares.multiplier);
        if (equation->multipliers > 0)
            sum_add(&sums[MULTIPLIER_INTEGRAL], multiplier_integral(region, level, cell));
        equation->share_residual(region, level, cell, &level->u, level_right_side(level, cell));
    }
    if (!equation->assemble_residual(region, level, &level->u))
        return unknown;
    for (int dimension = VERTEX; dimension <= FACE; dimension++)
        for (int i = 0; i < region->plan.container_count[dimension]; i++)
            if (region->plan.containers[dimension][i].owned)
                add_container_squares(region, dimension, i, n, sums);
    if (!step_reduce(region, sums, equation->multipliers > 0 ? NORM_SUMS : 1) ||
        !step_proceed(region, level, NULL))
        return unknown;
    region->multiplier_mean = sum_value(sums[MULTIPLIER_INTEGRAL]) / region->masses.whole_volume;
    double multiplier = sum_value(sums[MULTIPLIER_SQUARES]);
    return (Norm){sqrt(sum_value(sums[PRIMAL_SQUARES]) + multiplier) / n, sqrt(multiplier) / n};
}

void operator_assemble_flux(Region *region)
{
    Level *level = region_finest(region);
    Components multiplier = interface_multiplier(region);
    step_charge(region, STEP_FLUX, level->n);
    for (int cell = 0; cell < region->plan.cell_count; cell++)
        for (PartSet left = region->plan.cells[cell].sharing.shared; left; left &= left - 1) {
            Part part = parts_first(left);
            size_t count = lattice_inner_size(part_dimension(part), level->n);
            region->equation->part_residual(region, level, cell, part, level->u.cells[cell],
                                            level_right_side(level, cell), region->scratch);
            memcpy(interface_share(region, multiplier, cell, part, level->n),
                   region->scratch + (size_t)multiplier.first * count,
                   (size_t)multiplier.count * count * sizeof(double));
        }
    interface_assemble(region, level, multiplier);
}
