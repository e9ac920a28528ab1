#include "solver/recovery/offset.h"

#include "solver/multigrid/multigrid.h"
#include "solver/support/memory.h"

#include <stdlib.h>

/* For each piece. */
enum { VALUES, NODES, SUM_COUNT };

typedef struct {
    int piece; /* NO_PIECE if the cell was not lost */
    PartSet interface;
    double *multiplier;
} LostCell;

static LostCell lost_cell(const Incident *incident, const Region *region, int cell)
{
    const Level *level = region_finest(region);
    double *multiplier = level->u.cells[cell] + region->equation->primal;
    CellId id = region->plan.cells[cell].id;
    if (region->setup.layout == incident->local)
        return (LostCell){incident->pieces.of_cell[id / split_children(incident->rescue.splits)],
                          incident->local_interface[id], multiplier};
    int lost = sorted_find(incident->lost, incident->lost_count, id);
    return lost < 0
               ? (LostCell){.piece = NO_PIECE}
               : (LostCell){incident->pieces.of_cell[lost], incident->interface[lost], multiplier};
}

Sum *offset_measure(const Incident *incident, const Region *region)
{
    Sum *sums = NEW(Sum, SUM_COUNT * incident->pieces.count);
    for (int cell = 0; cell < region->plan.cell_count && incident->pieces.count > 0; cell++) {
        LostCell lost = lost_cell(incident, region, cell);
        for (PartSet left = lost.interface; left; left &= left - 1) {
            const GhostMap *map =
                region_ghost_map(region, region_finest(region), cell, parts_first(left));
            sum_add(&sums[SUM_COUNT * lost.piece + VALUES], ghost_map_sum(map, lost.multiplier));
            sum_add(&sums[SUM_COUNT * lost.piece + NODES], (double)map->inner_size);
        }
    }
    return sums;
}

static void shift_cell(const Region *region, double *value, PartSet kept, double offset)
{
    int n = region_finest(region)->n;
    for (Walk w = lattice_walk(CELL, n, false); w.more;
         lattice_advance(&w), value += region->stride)
        if (!kept || !parts_hold(kept, lattice_part(n, w.node)))
            *value += offset;
}

void offset_shift(const Incident *incident, Region *region, const Sum *has, const Sum *wants)
{
    int count = SUM_COUNT * incident->pieces.count;
    if (count == 0)
        return;
    Sum *gaps = memory_copied(wants, (size_t)count, sizeof *wants);
    for (int i = VALUES; i < count; i += SUM_COUNT)
        sum_merge(&gaps[i], (Sum){-has[i].high, -has[i].low});
    multigrid_sum(region, gaps, count);
    bool is_local = region->setup.layout == incident->local;
    for (int cell = 0; cell < region->plan.cell_count && !region->is_interrupted; cell++) {
        LostCell lost = lost_cell(incident, region, cell);
        if (lost.piece == NO_PIECE)
            continue;
        double nodes = sum_value(gaps[SUM_COUNT * lost.piece + NODES]);
        if (nodes > 0)
            shift_cell(region, lost.multiplier, is_local ? 0 : lost.interface,
                       sum_value(gaps[SUM_COUNT * lost.piece + VALUES]) / nodes);
    }
    free(gaps);
    if (is_local) /* where pieces touch */
        multigrid_reconcile(region);
}
