#include "sim/resilience/partner_copy.h"

#include "sim/machine/network_prices.h"
#include "sim/resilience/partners.h"

double partner_copy_s(Network *network, const Machine *machine, FailureDomain domain,
                      const double *bytes)
{
    g_autofree int *partners = partners_choose(machine, domain);
    g_autoptr(GArray) queued_s = g_array_new(false, true, sizeof(double));
    double longest_s = 0;
    for (int node = 0; node < machine->placement->node_count; node++) {
        int host = machine->placement->host_of_node[node];
        double seconds = network_queue_s(network, queued_s, host, partners[host], bytes[node]);
        longest_s = MAX(longest_s, seconds);
    }
    return longest_s;
}
