#include "sim/export/machine_map.h"

#include "solver/support/memory.h"

#include <math.h>

static void add_runs(MachineMap *map, HostRole role, const bool *marked)
{
    for (int host = 0, first = 0; host <= map->hosts; host++)
        if (host == map->hosts || !marked[host]) {
            if (host > first)
                *APPEND(map->runs[role], map->run_counts[role]) = (HostRun){first, host - first};
            first = host + 1;
        }
}

static void add_nodes(MachineMap *map, HostRole role, const Allocation *allocation, int first,
                      int end)
{
    g_autofree bool *marked = g_new0(bool, (guint)map->hosts);
    for (int node = first; node < end; node++)
        marked[allocation_node_host(allocation, node)] = true;
    add_runs(map, role, marked);
}

/* The width of a picture that is wider than tall; on a torus, a product of its first sides. */
static int columns_of(const Platform *platform)
{
    const HostGroup *group = platform_group(platform, 0);
    int wanted = (int)ceil(sqrt(2.0 * platform->host_count));
    int columns = 1;
    for (int axis = 0; axis < group->dimension_count && columns < wanted; axis++)
        columns *= group->dimensions[axis];
    return columns >= wanted ? columns : wanted;
}

MachineMap machine_map_create(const FaultHandler *handler)
{
    const Allocation *allocation = handler->takeover.health.allocation;
    const Platform *platform = allocation->machine->platform;
    MachineMap map = {.hosts = platform->host_count, .columns = columns_of(platform)};
    add_nodes(&map, ROLE_WORKING, allocation, 0, allocation->working_nodes);
    add_nodes(&map, ROLE_SPARE, allocation, allocation->working_nodes, allocation->nodes);
    g_autofree bool *struck =
        g_memdup2(handler->takeover.health.is_down, (gsize)map.hosts * sizeof(bool));
    for (guint i = 0; i < handler->responses->len; i++) {
        const GArray *damages = ((const FaultResponse *)handler->responses->pdata[i])->damages;
        for (guint j = 0; j < damages->len; j++)
            struck[g_array_index(damages, Damage, j).host] = true;
    }
    add_runs(&map, ROLE_FAILED, struck);
    return map;
}
