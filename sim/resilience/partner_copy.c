#include "sim/resilience/partner_copy.h"

/* Node k keeps the copy of node k - offset. These are the offsets worth trying: a rack or more, or
 * as much as a smaller job allows, and among them those of one hop on a torus. */
static GArray *partner_offsets(const Machine *machine)
{
    int nodes = machine->placement->node_count;
    int least = MIN(machine_domain_size(machine, DOMAIN_RACK), nodes / 2);
    GArray *offsets = g_array_append_val(g_array_new(false, false, sizeof(int)), least);
    const HostGroup *group = platform_group(machine->platform, 0);
    for (int axis = 0, stride = 1; axis < group->dimension_count;
         stride *= group->dimensions[axis++])
        if (stride > least && stride <= nodes - least)
            g_array_append_val(offsets, stride);
    return offsets;
}

static double shifted_copy_s(Network *network, const Placement *placement, const double *bytes,
                             int offset)
{
    g_autoptr(GArray) queued_s = g_array_new(false, true, sizeof(double));
    const int *hosts = placement->host_of_node;
    int nodes = placement->node_count;
    double longest_s = 0;
    for (int node = 0; node < nodes; node++) {
        double seconds = network_queue_s(network, queued_s, hosts[node],
                                         hosts[(node + offset) % nodes], bytes[node]);
        longest_s = MAX(longest_s, seconds);
    }
    return longest_s;
}

double partner_copy_s(Network *network, const Machine *machine, const double *bytes)
{
    g_autoptr(GArray) offsets = partner_offsets(machine);
    double shortest_s = G_MAXDOUBLE;
    for (guint i = 0; i < offsets->len; i++) {
        double seconds =
            shifted_copy_s(network, machine->placement, bytes, g_array_index(offsets, int, i));
        shortest_s = MIN(shortest_s, seconds);
    }
    return shortest_s;
}
