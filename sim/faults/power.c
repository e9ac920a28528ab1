#include "sim/faults/power.h"

#include <math.h>

static double host_watts(const Job *job, int host, int busy_ranks, bool is_down)
{
    const HostGroup *group = platform_group(job->platform, host);
    const Wattage *watts = &group->wattage;
    if (!watts->known)
        return nan("");
    if (is_down || busy_ranks == 0)
        return is_down ? watts->off_w : watts->idle_w;
    int slots = placement_slots(job->scenario, job->platform, host);
    double load = (double)busy_ranks / MAX(slots, group->cores);
    return watts->lightest_w + load * (watts->loaded_w - watts->lightest_w);
}

double power_of_job(const SparePool *pool, const Team *busy, const bool *is_down, bool with_spares)
{
    const Job *job = pool->job;
    g_autofree int *busy_ranks = g_new0(int, (gsize)job->platform->host_count);
    for (int i = 0; i < busy->count; i++)
        busy_ranks[pool_host(pool, busy->ranks[i])]++;
    double watts = 0;
    int nodes = job->placement->node_count + (with_spares ? pool->node_count : 0);
    for (int node = 0; node < nodes; node++) {
        int host = pool_node_host(pool, node);
        watts += host_watts(job, host, busy_ranks[host], is_down[host]);
    }
    return watts;
}
