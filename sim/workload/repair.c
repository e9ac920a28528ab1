#include "sim/workload/repair.h"

#include "sim/resilience/ulfm_costs.h"

#include <math.h>

/* For each entry of the new communicator's table, which every rank writes. */
static const double TABLE_ENTRY_FLOP = 10;

double repair_communicator_s(const Takeover *takeover, double allreduce_s)
{
    RepairTime time = takeover->workload->communicator_time;
    if (!time.is_automatic)
        return time.seconds;
    const Machine *machine = takeover->health.allocation->machine;
    Work table = {.interior_flop = TABLE_ENTRY_FLOP * takeover_working(takeover)->count};
    return (REVOKE_REDUCTIONS + AGREE_REDUCTIONS + SHRINK_REDUCTIONS) * allreduce_s +
           workload_seconds(machine, machine->placement->host_of_rank[0], table);
}

static double building_s(const Takeover *takeover, const Layout *layout, int splits, Rank rank)
{
    const Workload *workload = takeover->workload;
    const Allocation *allocation = takeover->health.allocation;
    int cells = 0;
    layout_cells(layout, rank, &cells);
    return cells *
           workload_seconds(allocation->machine, allocation_rank_host(allocation, rank),
                            work_of_building(1 << (workload->size.refinements - splits),
                                             equation_components(workload->problem.equation),
                                             workload->problem.source != NULL));
}

/* An heir builds its share of the supermen's mesh, and the whole cells that it will keep. */
double repair_setup_s(const Takeover *takeover)
{
    RepairTime time = takeover->workload->setup_time;
    if (!time.is_automatic)
        return time.seconds;
    const Allocation *allocation = takeover->health.allocation;
    const FaultResponse *response = takeover->recovery;
    const Incident *incident = response->incident;
    Work planning = work_of_planning(takeover->workload->mesh->cell_count,
                                     incident->local ? incident->local_mesh->cell_count : 0);
    double slowest_s = 0;
    for (guint i = 0; i < response->spares->len; i++) {
        Rank spare = g_array_index(response->spares, Rank, i);
        double own_s =
            workload_seconds(allocation->machine, allocation_rank_host(allocation, spare),
                             planning) +
            building_s(takeover, incident->after, 0, spare) +
            (incident->local ? building_s(takeover, incident->local, response->splits, spare) : 0);
        slowest_s = fmax(slowest_s, own_s);
    }
    return slowest_s;
}
