#include "sim/machine/power.h"

#include <math.h>

static double host_w(const Machine *machine, int host, int busy_ranks, bool is_down)
{
    const HostGroup *group = platform_group(machine->platform, host);
    const Wattage *watts = &group->wattage;
    if (!watts->known)
        return nan("");
    if (is_down || busy_ranks == 0)
        return is_down ? watts->off_w : watts->idle_w;
    int slots = machine_slots(machine, host);
    double load = (double)busy_ranks / MAX(slots, group->cores);
    return watts->lightest_w + load * (watts->loaded_w - watts->lightest_w);
}

double power_w(const Allocation *allocation, int nodes, const Team *busy, const bool *is_down)
{
    const Machine *machine = allocation->machine;
    g_autofree int *busy_ranks = g_new0(int, (gsize)machine->platform->host_count);
    for (int i = 0; i < busy->count; i++)
        busy_ranks[allocation_rank_host(allocation, busy->ranks[i])]++;
    double watts = 0;
    for (int node = 0; node < nodes; node++) {
        int host = allocation_node_host(allocation, node);
        watts += host_w(machine, host, busy_ranks[host], is_down[host]);
    }
    return watts;
}
