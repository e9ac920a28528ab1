#include "solver/multigrid/interface.h"

#include <string.h>

static void gather_cell(const Region *region, Level *level, const Field *field, int cell)
{
    const PlannedCell *planned = &region->plan.cells[cell];
    for (PartSet left = planned->sharing.unknown & planned->sharing.leading; left;
         left &= left - 1) {
        const CellPart *part = &planned->parts[parts_first(left)];
        const GhostMap *map = ghost_map_get(&level->ghost_maps, part->orientation);
        double *container =
            field_container(region, field, part->orientation.dimension, part->container, level->n);
        for (size_t i = 0; i < (size_t)region->equation->primal; i++)
            ghost_map_gather(map, field->cells[cell] + i, container + i * map->size);
    }
}

void interface_gather(const Region *region, Level *level, const Field *field, int cell)
{
    for (int end = region_bundle_end(region, cell); cell < end; cell++)
        gather_cell(region, level, field, cell);
}

void interface_gather_finest(Region *region)
{
    Level *level = region_finest(region);
    for (int cell = 0; cell < region->plan.cell_count; cell++)
        gather_cell(region, level, &level->u, cell);
    region->is_solvable = false;
}

static bool run_phase(Region *region, Phase phase, Components of, int n)
{
    if (region->is_interrupted)
        return false;
    Exchange exchange = {
        .kind = phase == PHASE_SHARES ? EXCHANGE_SHARES : EXCHANGE_TOTALS,
        .n = n,
        .messages = region->messages,
        .count = region->plan.message_count[phase],
        .components = of.count,
    };
    for (int i = 0; i < exchange.count; i++) {
        const PlannedMessage *planned = &region->plan.messages[phase][i];
        exchange.messages[i] = (Message){planned->peer, planned->outgoing,
                                         interface_slot(region, of, planned->start, n),
                                         (size_t)of.count * extent_values(planned->length, n)};
    }
    const Hooks *hooks = region->setup.hooks;
    hooks->post(hooks->context, &exchange);
    region->is_interrupted = !hooks->complete(hooks->context, &exchange);
    return !region->is_interrupted;
}

static inline __attribute__((always_inline)) void
add_share(double *restrict total, const double *restrict share, size_t size)
{
    for (size_t node = 0; node < size; node++)
        total[node] += share[node];
}

/* The total takes the place of the first share. */
static inline __attribute__((always_inline)) void
sum_shares(const Region *region, Components of, const Container *container, int n, size_t size)
{
    double *buffer = interface_slot(region, of, (Extent){{0}}, n);
    double *total = buffer + (size_t)of.count * extent_values(container->total, n);
    const Share *shares = &region->plan.shares[container->first_share];
    for (int i = 1, count = container->summed_here ? container->share_count : 0; i < count; i++)
        add_share(total, buffer + (size_t)of.count * extent_values(shares[i].slot, n), size);
}

void interface_sum_face(const Region *region, Components of, int index, int n)
{
    sum_shares(region, of, &region->plan.containers[FACE][index], n,
               (size_t)of.count * lattice_inner_size(FACE, n));
}

static inline __attribute__((always_inline)) void
sum_containers(const Region *region, Components of, int dimension, int n, size_t size)
{
    for (int i = 0; i < region->plan.container_count[dimension]; i++)
        sum_shares(region, of, &region->plan.containers[dimension][i], n, size);
}

/* The coarsest grid's sizes get loops of their own, since its solver assembles many times. */
static void sum_all(const Region *region, Components of, int dimension, int n)
{
    size_t size = (size_t)of.count * lattice_inner_size(dimension, n);
    switch (size) {
    case 1:
        sum_containers(region, of, dimension, n, 1);
        break;
    case 3:
        sum_containers(region, of, dimension, n, 3);
        break;
    case 4:
        sum_containers(region, of, dimension, n, 4);
        break;
    case 12:
        sum_containers(region, of, dimension, n, 12);
        break;
    default:
        sum_containers(region, of, dimension, n, size);
    }
}

bool interface_exchange(Region *region, const Level *level, Components of)
{
    int n = level->n;
    if (!run_phase(region, PHASE_SHARES, of, n))
        return false;
    for (int dimension = VERTEX; dimension <= EDGE; dimension++)
        sum_all(region, of, dimension, n);
    for (int i = 0; i < region->plan.forward_count; i++) {
        const Forward *forward = &region->plan.forwards[i];
        memcpy(interface_slot(region, of, forward->to, n),
               interface_slot(region, of, forward->from, n),
               (size_t)of.count * lattice_inner_size(forward->dimension, n) * sizeof(double));
    }
    return run_phase(region, PHASE_TOTALS, of, n);
}

bool interface_assemble(Region *region, const Level *level, Components of)
{
    if (!interface_exchange(region, level, of))
        return false;
    sum_all(region, of, FACE, level->n);
    return true;
}

bool interface_is_lowest(const Region *region, int cell, Part part)
{
    const Plan *plan = &region->plan;
    const Container *container =
        &plan->containers[part_dimension(part)][plan->cells[cell].parts[part].container];
    return plan->shares[container->first_share].cell == plan->cells[cell].id;
}

/* The lowest cell's share is its values, and every other cell's is zero. */
static void share_values(const Region *region, Level *level, int cell)
{
    Components all = interface_all(region);
    for (PartSet left = region->plan.cells[cell].sharing.shared; left; left &= left - 1) {
        Part part = parts_first(left);
        bool is_lowest = interface_is_lowest(region, cell, part);
        const GhostMap *map = region_ghost_map(region, level, cell, part);
        double *share = interface_share(region, all, cell, part, level->n);
        const double *values = level->u.cells[cell];
        for (int component = 0; component < all.count; component++, values++)
            for (size_t i = 0; i < map->inner_size; i++)
                *share++ = is_lowest ? values[map->reach[CENTRE][i]] : 0;
    }
}

void interface_reconcile(Region *region)
{
    Level *level = region_finest(region);
    for (int cell = 0; cell < region->plan.cell_count; cell++)
        share_values(region, level, cell);
    if (!interface_assemble(region, level, interface_all(region)))
        return;
    for (int cell = 0; cell < region->plan.cell_count; cell++)
        interface_scatter_totals(region, level, interface_all(region), cell, level->u.cells[cell]);
    interface_gather_finest(region);
}

void interface_scatter_totals(const Region *region, Level *level, Components of, int cell,
                              double *values)
{
    const PlannedCell *planned = &region->plan.cells[cell];
    for (PartSet left = planned->sharing.shared; left; left &= left - 1) {
        const CellPart *part = &planned->parts[parts_first(left)];
        const GhostMap *map = ghost_map_get(&level->ghost_maps, part->orientation);
        const double *total =
            interface_total(region, of, part->orientation.dimension, part->container, level->n);
        for (size_t i = 0; i < (size_t)of.count; i++)
            ghost_map_scatter(map, total + i * map->inner_size, values + i);
    }
}
