#include "solver/multigrid/operators.h"

#include "solver/kernels/cell.h"
#include "solver/multigrid/interface.h"
#include "solver/multigrid/steps.h"

#include <math.h>
#include <string.h>

static void for_each_bundle(const Region *region, Level *level, BundleStep step)
{
    for (int cell = 0; cell < region->plan.cell_count; cell += region->steps->lanes)
        step(region, level, cell);
}

/* `then` may be NULL, and gets each bundle when it is smooth. */
static void smooth(Region *region, Level *level, int steps, BundleStep then)
{
    if (steps > 0) {
        for_each_bundle(region, level, region->steps->begin_smoothing);
        region->steps->smooth(region, level, steps, then);
    } else if (then) {
        for_each_bundle(region, level, then);
    }
}

void operator_smooth(Region *region, int refinement, int steps)
{
    if (!region->is_interrupted)
        smooth(region, &region->levels[refinement], steps, NULL);
}

static void zero_bundle(const Region *region, double *values, int n)
{
    memset(values, 0, region_array_values(region, n) * sizeof *values);
}

static void restrict_bundle(const Region *region, Level *fine, int cell)
{
    Level *coarse = fine - 1;
    zero_bundle(region, coarse->f[cell], coarse->n);
    region->steps->restrict_residual(region, fine, cell, coarse->f[cell]);
}

/* From a solution of zero. */
static void begin_correction(const Region *region, Level *level, int cell)
{
    zero_bundle(region, level->u.cells[cell], level->n);
    level->divergence[cell] = 0;
}

void operator_smooth_and_restrict(Region *region, int refinement, int steps)
{
    Level *fine = &region->levels[refinement];
    if (!region->is_interrupted)
        smooth(region, fine, steps, restrict_bundle);
    if (region->is_interrupted)
        return;
    step_charge(region, STEP_RESTRICT, fine->n);
    for_each_bundle(region, fine - 1, begin_correction);
    field_zero_containers(region, &fine[-1].u, fine[-1].n);
}

static void correct_bundle(const Region *region, Level *fine, int cell)
{
    region->steps->prolong(region, fine->n, fine[-1].u.cells[cell], fine->u.cells[cell]);
    interface_gather(region, fine, &fine->u, cell);
    region->steps->begin_smoothing(region, fine, cell);
}

void operator_correct_and_smooth(Region *region, int refinement, int steps)
{
    Level *fine = &region->levels[refinement];
    if (!step_proceed(region, fine, &region->operation.corrections))
        return;
    step_charge(region, STEP_PROLONG, fine->n);
    for_each_bundle(region, fine, correct_bundle);
    if (steps > 0)
        region->steps->smooth(region, fine, steps, NULL);
}

static void coarsen_bundle(const Region *region, Level *fine, int cell)
{
    Level *coarse = fine - 1;
    if (fine->f[cell])
        cell_restrict(fine->n, region->stride, fine->f[cell], coarse->f[cell]);
    else
        zero_bundle(region, coarse->f[cell], coarse->n);
    cell_inject(fine->n, region->stride, fine->u.cells[cell], coarse->u.cells[cell]);
    coarse->divergence[cell] = fine->divergence[cell];
    interface_gather(region, coarse, &coarse->u, cell);
}

void operator_coarsen_problem(Region *region, int refinement)
{
    Level *fine = &region->levels[refinement];
    if (region->is_interrupted)
        return;
    step_charge(region, STEP_PROLONG, fine->n);
    for_each_bundle(region, fine, coarsen_bundle);
    region->equation->make_solvable(region, fine - 1);
}

/* Between a bundle's array and the scratch array. */
static void move_dirichlet_values(const Region *region, Level *level, int first, bool saves)
{
    double *saved = region->scratch;
    for (int cell = first; cell < region_bundle_end(region, first); cell++)
        for (Part part = PART_FIRST; part < PART_CELL; part++) {
            if (parts_hold(region->plan.cells[cell].sharing.unknown, part))
                continue;
            const GhostMap *map = ghost_map_get(&level->ghost_maps, ghost_map_ascending(part));
            for (size_t i = 0; i < map->inner_size; i++)
                for (int j = 0; j < region->equation->primal; j++, saved++) {
                    double *value = level->u.cells[cell] + map->reach[CENTRE][i] + j;
                    *(saves ? saved : value) = *(saves ? value : saved);
                }
        }
}

static void interpolate_bundle(const Region *region, Level *fine, int cell)
{
    move_dirichlet_values(region, fine, cell, true);
    zero_bundle(region, fine->u.cells[cell], fine->n);
    region->steps->prolong(region, fine->n, fine[-1].u.cells[cell], fine->u.cells[cell]);
    move_dirichlet_values(region, fine, cell, false);
    interface_gather(region, fine, &fine->u, cell);
}

void operator_interpolate_solution(Region *region, int refinement)
{
    Level *fine = &region->levels[refinement];
    if (!step_proceed(region, fine, &region->operation.corrections))
        return;
    step_charge(region, STEP_PROLONG, fine->n);
    for_each_bundle(region, fine, interpolate_bundle);
}

enum { PRIMAL_SQUARES, MULTIPLIER_SQUARES, MULTIPLIER_INTEGRAL, NORM_SUMS };

/* Over a cell, by lumped mass. */
static double multiplier_integral(const Region *region, Level *level, int cell)
{
    const double *p = level->u.cells[cell] + region->equation->primal;
    double sum = cell_sum(level->n, region->stride, p);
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
    for (int first = 0; first < region->plan.cell_count; first += region->steps->lanes) {
        Squares squares[MOST_LANES];
        region->steps->interior_squares(region, level, first, squares);
        for (int cell = first; cell < region_bundle_end(region, first); cell++) {
            sum_add(&sums[PRIMAL_SQUARES], squares[cell - first].primal);
            sum_add(&sums[MULTIPLIER_SQUARES], squares[cell - first].multiplier);
            if (equation->multipliers > 0)
                sum_add(&sums[MULTIPLIER_INTEGRAL], multiplier_integral(region, level, cell));
        }
        region->steps->share_residual(region, level, first, level->u.cells[first],
                                      level_right_side(level, first));
    }
    if (!equation->assemble_residual(region, level, true))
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
