#include "sim/machine/network_prices.h"

#include "solver/support/sum.h"

double network_reduce_s(Network *network, const Allocation *allocation, const Team *team)
{
    if (!network->platform->properties.reduces_in_hardware)
        return network_software_reduce_s(network, allocation, team);
    double seconds = 0;
    for (int stride = 1; stride < team->count; stride *= 2)
        seconds += network->allreduce_stage_s;
    return seconds;
}

/* Recursive doubling, each stage a message over the first rank's route. */
double network_software_reduce_s(Network *network, const Allocation *allocation, const Team *team)
{
    double seconds = 0;
    for (int stride = 1; stride < team->count; stride *= 2) {
        Route route = network_route(network, allocation_rank_host(allocation, team->ranks[0]),
                                    allocation_rank_host(allocation, team->ranks[stride]));
        double slowest = G_MAXDOUBLE;
        for (int i = 0; i < route.length; i++)
            slowest = MIN(slowest, network_link(network, route.links[i])->bytes_per_s);
        seconds +=
            network->message_latency_s + route.latency_s + (sizeof(Sum) + ENVELOPE_BYTES) / slowest;
    }
    return seconds;
}

double network_queue_s(Network *network, GArray *queued_s, int from_host, int to_host, double bytes)
{
    Route route = network_route(network, from_host, to_host);
    if (queued_s)
        g_array_set_size(queued_s, network->links->len);
    double longest_s = 0;
    for (int hop = 0; hop < route.length; hop++) {
        const Link *link = network_link(network, route.links[hop]);
        double idle = 0;
        double *seconds = queued_s ? &g_array_index(queued_s, double, route.links[hop]) : &idle;
        *seconds = (link->shared ? *seconds : 0) + (bytes + ENVELOPE_BYTES) / link->bytes_per_s;
        longest_s = MAX(longest_s, *seconds);
    }
    return network->message_latency_s + route.latency_s + longest_s;
}
