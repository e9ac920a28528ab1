#include "solver/recovery/offset.h"

#include "solver/multigrid/multigrid.h"
#include "solver/support/memory.h"

#include <stdlib.h>

/* For each piece. */
enum { DIFFERENCE, NODES, SUM_COUNT };

static double *multiplier_of(const Region *whole, int cell)
{
    const Level *level = region_finest(whole);
    return level->u.cells[cell] + (size_t)whole->equation->primal * lattice_size(CELL, level->n);
}

static void add_interface(const Incident *incident, const Region *whole, double sign, Sum *sums)
{
    for (int i = 0; i < incident->lost_count && incident->pieces.count > 0; i++) {
        int cell = region_find_cell(whole, incident->lost[i]);
        Sum *own = sums + SUM_COUNT * incident->pieces.of_cell[i];
        for (PartSet left = cell < 0 ? 0 : incident->interface[i]; left; left &= left - 1) {
            const GhostMap *map =
                region_ghost_map(whole, region_finest(whole), cell, parts_first(left));
            sum_add(&own[DIFFERENCE], sign * ghost_map_sum(map, multiplier_of(whole, cell)));
            sum_add(&own[NODES], sign > 0 ? (double)map->inner_size : 0);
        }
    }
}

Sum *offset_begin(const Incident *incident, const Region *whole)
{
    Sum *sums = NEW(Sum, SUM_COUNT * incident->pieces.count);
    add_interface(incident, whole, -1, sums);
    return sums;
}

static void shift(const Region *whole, int cell, PartSet kept, double offset)
{
    int n = region_finest(whole)->n;
    double *value = multiplier_of(whole, cell);
    for (Walk w = lattice_walk(CELL, n, false); w.more; lattice_advance(&w), value++)
        if (!parts_hold(kept, lattice_part(n, w.node)))
            *value += offset;
}

void offset_remove(const Incident *incident, Region *whole, Sum *sums)
{
    add_interface(incident, whole, 1, sums);
    if (incident->pieces.count > 0)
        multigrid_sum(whole, sums, SUM_COUNT * incident->pieces.count);
    for (int i = 0;
         i < incident->lost_count && incident->pieces.count > 0 && !whole->is_interrupted; i++) {
        int cell = region_find_cell(whole, incident->lost[i]);
        const Sum *own = sums + SUM_COUNT * incident->pieces.of_cell[i];
        if (cell >= 0 && sum_value(own[NODES]) > 0)
            shift(whole, cell, incident->interface[i],
                  sum_value(own[DIFFERENCE]) / sum_value(own[NODES]));
    }
    free(sums);
}
