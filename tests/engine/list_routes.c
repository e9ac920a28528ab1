/* list_routes FILE [unloaded]: prints each link of each route in the network that exafault loads,
 * or must do without loading, as FROM TO NAME BANDWIDTH LATENCY IS_SHARED IS_HOP between tabs. */
#include "sim/machine/network.h"
#include "sim/platform/reader.h"

#include <stdio.h>

int main(int argc, char **argv)
{
    const Platform *platform = argc >= 2 ? platform_read(argv[1], false, NULL) : NULL;
    Machine machine = {.platform = platform,
                       .bandwidth_scale = 1,
                       .latency_scale = 1,
                       .weak_links = g_array_new(false, false, sizeof(WeakLink))};
    bool loads = argc == 2;
    Network *network = !platform ? NULL
                       : loads   ? network_create(&machine, (Actors){0}, NULL)
                                 : network_create_for_routes(&machine, NULL);
    if (network && network->is_loaded != loads)
        return EXIT_JOB_FAILED;
    for (int from = 0; network && from < platform->host_count; from++)
        for (int to = 0; to < platform->host_count; to++) {
            Route route = network_route(network, from, to);
            for (int i = 0; i < route.length; i++) {
                const Link *link = network_link(network, route.links[i]);
                g_autofree char *name = network_link_name(network, route.links[i]);
                printf("%d\t%d\t%s\t%.17g\t%.17g\t%d\t%d\n", from, to, name, link->bytes_per_s,
                       link->latency_s, link->shared, link->is_hop);
            }
        }
    return network && network_check_routes(network, NULL) ? EXIT_DONE : EXIT_BAD_INPUT;
}
