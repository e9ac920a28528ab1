#include "solver/multigrid/interface.h"

#include <string.h>

void interface_gather(const Region *region, Level *level, const Field *field, int cell)
{
    const PlannedCell *planned = &region->plan.cells[cell];
    for (PartSet left = planned->sharing.unknown & planned->sharing.leading; left;
         left &= left - 1) {
        const CellPart *part = &planned->parts[__builtin_ctz(left)];
        ghost_map_gather(
            ghost_map_get(&level->ghost_maps, part->orientation), field->cells[cell],
            field_container(field, part->orientation.dimension, part->container, level->n));
    }
}

void interface_gather_finest(Region *region)
{
    Level *level = region_finest(region);
    for (int cell = 0; cell < region->plan.cell_count; cell++)
        interface_gather(region, level, &level->u, cell);
}

void interface_store(const Region *region, Level *level, const Field *field, int cell)
{
    const PlannedCell *planned = &region->plan.cells[cell];
    for (PartSet left = planned->sharing.unknown; left; left &= left - 1) {
        const CellPart *part = &planned->parts[__builtin_ctz(left)];
        ghost_map_store(
            ghost_map_get(&level->ghost_maps, part->orientation),
            field_container(field, part->orientation.dimension, part->container, level->n),
            field->cells[cell]);
    }
}

void interface_share(const Region *region, Level *level, const double *u, const double *f, int cell)
{
    const PlannedCell *planned = &region->plan.cells[cell];
    for (PartSet left = planned->sharing.unknown; left; left &= left - 1) {
        const CellPart *part = &planned->parts[__builtin_ctz(left)];
        const Stencil *stencil = &region->stencils[cell].of[__builtin_ctz(left)];
        ghost_map_defect(ghost_map_get(&level->ghost_maps, part->orientation), stencil,
                         stencil->leaving, u, f,
                         region->buffer + extent_values(part->slot, level->n));
    }
}

static bool run_phase(Region *region, Phase phase, int n)
{
    if (region->is_interrupted)
        return false;
    Exchange exchange = {
        .kind = phase == PHASE_SHARES ? EXCHANGE_SHARES : EXCHANGE_TOTALS,
        .n = n,
        .messages = region->messages,
        .count = region->plan.message_count[phase],
    };
    for (int i = 0; i < exchange.count; i++) {
        const PlannedMessage *planned = &region->plan.messages[phase][i];
        exchange.messages[i] = (Message){planned->peer, planned->outgoing,
                                         region->buffer + extent_values(planned->start, n),
                                         extent_values(planned->length, n)};
    }
    const Hooks *hooks = region->setup.hooks;
    hooks->post(hooks->context, &exchange);
    region->is_interrupted = !hooks->complete(hooks->context, &exchange);
    return !region->is_interrupted;
}

/* The total takes the place of the first share. */
static void sum_shares(const Region *region, int dimension, int n)
{
    const Plan *plan = &region->plan;
    size_t size = lattice_inner_size(dimension, n);
    for (int index = 0; index < plan->container_count[dimension]; index++) {
        const Container *container = &plan->containers[dimension][index];
        double *restrict total = interface_total(region, dimension, index, n);
        for (int i = 1; container->summed_here && i < container->share_count; i++) {
            const double *share =
                region->buffer + extent_values(plan->shares[container->first_share + i].slot, n);
            for (size_t node = 0; node < size; node++)
                total[node] += share[node];
        }
    }
}

bool interface_assemble(Region *region, const Level *level)
{
    int n = level->n;
    if (!run_phase(region, PHASE_SHARES, n))
        return false;
    for (int dimension = VERTEX; dimension <= FACE; dimension++)
        sum_shares(region, dimension, n);
    for (int i = 0; i < region->plan.forward_count; i++) {
        const Forward *forward = &region->plan.forwards[i];
        memcpy(region->buffer + extent_values(forward->to, n),
               region->buffer + extent_values(forward->from, n),
               lattice_inner_size(forward->dimension, n) * sizeof(double));
    }
    return run_phase(region, PHASE_TOTALS, n);
}

/* The lowest cell's share is its values, and every other cell's is zero. */
static void share_values(const Region *region, Level *level, int cell)
{
    const Plan *plan = &region->plan;
    const PlannedCell *planned = &plan->cells[cell];
    for (PartSet left = planned->sharing.unknown; left; left &= left - 1) {
        const CellPart *part = &planned->parts[__builtin_ctz(left)];
        const Container *container =
            &plan->containers[part->orientation.dimension][part->container];
        bool is_lowest = plan->shares[container->first_share].cell == planned->id;
        const GhostMap *map = ghost_map_get(&level->ghost_maps, part->orientation);
        double *share = region->buffer + extent_values(part->slot, level->n);
        for (size_t i = 0; i < map->inner_size; i++)
            share[i] = is_lowest ? level->u.cells[cell][map->reach[CENTRE][i]] : 0;
    }
}

void interface_reconcile(Region *region)
{
    Level *level = region_finest(region);
    for (int cell = 0; cell < region->plan.cell_count; cell++)
        share_values(region, level, cell);
    if (!interface_assemble(region, level))
        return;
    for (int cell = 0; cell < region->plan.cell_count; cell++)
        interface_scatter_totals(region, level, cell, level->u.cells[cell]);
    interface_gather_finest(region);
}

void interface_scatter_totals(const Region *region, Level *level, int cell, double *values)
{
    const PlannedCell *planned = &region->plan.cells[cell];
    for (PartSet left = planned->sharing.unknown; left; left &= left - 1) {
        const CellPart *part = &planned->parts[__builtin_ctz(left)];
        ghost_map_scatter(
            ghost_map_get(&level->ghost_maps, part->orientation),
            interface_total(region, part->orientation.dimension, part->container, level->n),
            values);
    }
}

void interface_set_rim(const Region *region, const Field *field, int dimension, int index, int n)
{
    const int *rim = region->plan.containers[dimension][index].rim;
    for (int side = 0; dimension > VERTEX && side <= dimension; side++)
        if (rim[side] >= 0)
            container_set_rim(dimension, n, side,
                              field_container(field, dimension - 1, rim[side], n),
                              field_container(field, dimension, index, n));
}
