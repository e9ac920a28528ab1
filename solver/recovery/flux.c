#include "solver/recovery/flux.h"

#include "solver/multigrid/interface.h"
#include "solver/multigrid/multigrid.h"
#include "solver/support/memory.h"

#include <stdlib.h>

static PartSet open_parts(const Region *region, int cell)
{
    const Sharing *sharing = &region->plan.cells[cell].sharing;
    return sharing->on_cut & sharing->shared;
}

void flux_freeze(Region *healthy)
{
    Level *level = region_finest(healthy);
    for (int cell = 0; cell < healthy->plan.cell_count; cell++)
        for (PartSet left = open_parts(healthy, cell); left; left &= left - 1) {
            const GhostMap *map = region_ghost_map(healthy, level, cell, parts_first(left));
            const double *negated = healthy->scratch;
            healthy->equation->part_residual(
                healthy, level, cell, parts_first(left), level->u.cells[cell],
                (RightSide){NULL, level->divergence[cell]}, healthy->scratch);
            double *f = region_right_side(healthy, cell);
            for (int i = 0; i < equation_components(healthy->equation); i++, f++)
                for (size_t node = 0; node < map->inner_size; node++)
                    f[map->reach[CENTRE][node]] = -*negated++;
        }
}

void flux_drop(Region *healthy)
{
    for (int cell = 0; cell < healthy->plan.cell_count; cell++)
        if (open_parts(healthy, cell)) {
            region_set_source(healthy, cell);
            cell = region_bundle_end(healthy, region_bundle(healthy, cell)) - 1;
        }
}

static double *one_array(const Region *region)
{
    return NEW(double, region_array_values(region, region_finest(region)->n));
}

double **flux_of_multiplier(Region *healthy)
{
    multigrid_assemble_flux(healthy);
    double **arrays = NEW(double *, healthy->plan.cell_count);
    for (int cell = 0; cell < healthy->plan.cell_count; cell++)
        if (open_parts(healthy, cell))
            interface_scatter_totals(healthy, region_finest(healthy), interface_multiplier(healthy),
                                     cell, arrays[cell] = one_array(healthy));
    return arrays;
}

/* To the supermen's own mesh the cut is boundary. */
double **flux_arrays(const Region *local)
{
    double **arrays = NEW(double *, local->plan.cell_count);
    for (int cell = 0; cell < local->plan.cell_count; cell++)
        if (local->setup.layout->mesh->boundary[local->plan.cells[cell].id])
            arrays[cell] = one_array(local);
    return arrays;
}

/* Right-hand sides are unassembled, so only one of a part's cells takes it. Equations are scaled by
 * their cells' intervals, which each split halves. */
void flux_add(Region *local, int splits, double *const *arrays)
{
    Level *level = region_finest(local);
    for (int cell = 0; cell < local->plan.cell_count; cell++)
        for (Part part = PART_FIRST; arrays[cell] && part < PART_CELL; part++) {
            const GhostMap *map = region_ghost_map(local, level, cell, part);
            double *f = region_right_side(local, cell) + local->equation->primal;
            size_t count = interface_is_lowest(local, cell, part) ? map->inner_size : 0;
            for (size_t i = 0; i < count; i++)
                f[map->reach[CENTRE][i]] += arrays[cell][map->reach[CENTRE][i]] / (1 << splits);
        }
}

void flux_free(const Region *region, double **arrays)
{
    for (int cell = 0; cell < region->plan.cell_count; cell++)
        free(arrays[cell]);
    free(arrays);
}
