#include "sim/machine/network.h"

#include "sim/platform/zone_tree.h"

#include <simgrid/host.h>
#include <simgrid/link.h>
#include <simgrid/version.h>
#include <stdint.h>
#include <string.h>
#include <xbt/dynar.h>

static bool is_connected(const Platform *platform, int from_host, int to_host, GError **error)
{
    return zone_tree_connects(platform->zones, platform_group_number(platform, from_host),
                              platform_group_number(platform, to_host), error);
}

/* False, with nothing found, if the platform has no such route. */
static bool find_route(Network *network, int from_host, int to_host)
{
    g_ptr_array_set_size(network->found, 0);
    if (!is_connected(network->platform, from_host, to_host, NULL))
        return false;
#if SIMGRID_VERSION >= 40000
    int length = 0;
    g_autofree const_sg_link_t *links =
        sg_host_get_route_links(network->hosts[from_host], network->hosts[to_host], &length);
    for (int hop = 0; hop < length; hop++)
        g_ptr_array_add(network->found, (void *)(uintptr_t)links[hop]);
#else
    static xbt_dynar_t links;
    links = links ? links : xbt_dynar_new(sizeof(sg_link_t), NULL);
    xbt_dynar_reset(links);
    sg_host_get_route(network->hosts[from_host], network->hosts[to_host], links);
    for (unsigned long hop = 0, length = xbt_dynar_length(links); hop < length; hop++)
        g_ptr_array_add(network->found, *(sg_link_t *)xbt_dynar_get_ptr(links, hop));
#endif
    return true;
}

/* A limiter caps what passes through a host or switch, and leads nowhere. */
static bool is_hop(const Network *network, sg_link_t handle)
{
    return !network->platform->has_limiters ||
           !g_str_has_suffix(sg_link_get_name(handle), "_limiter");
}

/* sg_link_by_name throws a C++ exception for an unknown name. */
static sg_link_t link_by_name(const char *name)
{
    g_autofree sg_link_t *links = sg_link_list();
    for (size_t i = 0, count = sg_link_count(); i < count; i++)
        if (strcmp(sg_link_get_name(links[i]), name) == 0)
            return links[i];
    return NULL;
}

static int link_index(Network *network, sg_link_t handle)
{
    int index = GPOINTER_TO_INT(sg_link_get_data(handle)) - 1;
    if (index >= 0)
        return index;
    Link link = {{handle},
                 sg_link_get_bandwidth(handle),
                 sg_link_get_latency(handle),
                 sg_link_is_shared(handle),
                 is_hop(network, handle)};
    g_array_append_val(network->links, link);
    sg_link_set_data(handle, GUINT_TO_POINTER(network->links->len));
    return (int)network->links->len - 1;
}

static void add_once(GPtrArray *handles, sg_link_t handle)
{
    if (handle && !g_ptr_array_find(handles, handle, NULL))
        g_ptr_array_add(handles, handle);
}

/* A duplex link's name stands for both its directions. */
static GPtrArray *find_handles(Network *network, const WeakLink *weak, GError **error)
{
    static const char *const DIRECTIONS[] = {"", "_UP", "_DOWN"};
    g_autoptr(GPtrArray) handles = g_ptr_array_new();
    for (size_t i = 0; weak->name && i < G_N_ELEMENTS(DIRECTIONS); i++) {
        g_autofree char *name = g_strconcat(weak->name, DIRECTIONS[i], NULL);
        add_once(handles, link_by_name(name));
    }
    for (int back = 0; !weak->name && back <= 1; back++) {
        find_route(network, back ? weak->to_host : weak->from_host,
                   back ? weak->from_host : weak->to_host);
        for (guint i = 0; i < network->found->len; i++)
            add_once(handles, network->found->pdata[i]);
    }
    if (handles->len > 0)
        return g_steal_pointer(&handles);
    error_set(error, EXIT_BAD_INPUT,
              "%s: the platform has no link called '%s'; name its hosts with 'from' and 'to' "
              "instead",
              weak->place, weak->name ? weak->name : "");
    return NULL;
}

static bool weaken_links(Network *network, const GArray *list, GError **error)
{
    for (guint i = 0; i < list->len; i++) {
        const WeakLink *weak = &g_array_index(list, WeakLink, i);
        g_autoptr(GPtrArray) handles = find_handles(network, weak, error);
        if (!handles)
            return false;
        for (guint j = 0; j < handles->len; j++)
            network_scale_link(handles->pdata[j], weak->bandwidth_scale, weak->latency_scale);
    }
    return true;
}

GArray *network_find_links(Network *network, const WeakLink *links, GError **error)
{
    g_autoptr(GPtrArray) handles = find_handles(network, links, error);
    if (!handles)
        return NULL;
    GArray *numbers = g_array_new(false, false, sizeof(int));
    for (guint i = 0; i < handles->len; i++)
        g_array_append_vals(numbers, &(int){link_index(network, handles->pdata[i])}, 1);
    return numbers;
}

/* Guards against simulating another machine than the one that we read. */
static bool find_hosts(Network *network, GError **error)
{
    const Platform *platform = network->platform;
    for (int host = 0; host < platform->host_count; host++) {
        g_autofree char *name = platform_host_name(platform, host);
        network->hosts[host] = sg_host_by_name(name);
        if (!network->hosts[host])
            return FAIL(error,
                        "%s: SimGrid built %zu hosts where the file lists %d, and none called "
                        "'%s'; check radical and topo_parameters",
                        platform->name, sg_host_count(), platform->host_count, name);
    }
    return true;
}

static Network *load(const Machine *machine, Actors actors, const char *xml, GError **error)
{
    const Platform *platform = machine->platform;
    if (!network_load_platform(machine, actors, xml, error))
        return NULL;
    double latency_scale = machine->latency_scale;
    Network *network = g_new0(Network, 1);
    *network = (Network){
        .platform = platform,
        .hosts = g_new0(sg_host_t, (gsize)platform->host_count),
        .links = g_array_new(false, false, sizeof(Link)),
        .message_latency_s = latency_scale * platform->properties.message_latency_s,
        .allreduce_stage_s = latency_scale * platform->properties.allreduce_stage_s,
        .found = g_ptr_array_new(),
        .route = g_array_new(false, false, sizeof(int)),
        .is_loaded = xml == platform->xml,
    };
    return network;
}

Network *network_create(const Machine *machine, Actors actors, GError **error)
{
    Network *network = load(machine, actors, machine->platform->xml, error);
    return network && find_hosts(network, error) &&
                   weaken_links(network, machine->weak_links, error)
               ? network
               : NULL;
}

Network *network_create_for_routes(const Machine *machine, GError **error)
{
    static const char STAND_IN[] =
        "<?xml version='1.0'?>\n"
        "<!DOCTYPE platform SYSTEM \"https://simgrid.org/simgrid.dtd\">\n"
        "<platform version='4.1'><zone id='zone' routing='Full'><host id='host' speed='1f'/>"
        "<link id='link' bandwidth='1Bps' latency='0s' sharing_policy='FATPIPE'/>"
        "<route src='host' dst='host' symmetrical='NO'><link_ctn id='link'/></route>"
        "</zone></platform>\n";
    Torus torus;
    if (!torus_of_machine(machine, &torus))
        return network_create(machine, (Actors){0}, error);
    Network *network = load(machine, (Actors){0}, STAND_IN, error);
    if (!network)
        return NULL;
    int hosts = machine->platform->host_count;
    sg_host_t stand_in = sg_host_by_name("host");
    for (int host = 0; host < hosts; host++)
        network->hosts[host] = stand_in;
    network->torus = torus;
    network->torus_numbers = g_new0(int, (gsize)hosts *(gsize)torus.links_per_host);
    return network;
}

void network_free_loopback(Network *network, int host)
{
    find_route(network, host, host);
    for (guint i = 0; i < network->found->len; i++) {
        if (network->is_loaded)
            link_index(network, network->found->pdata[i]);
        sg_link_set_bandwidth(network->found->pdata[i], 1e24);
        sg_link_set_latency(network->found->pdata[i], 0);
    }
}

char *network_link_name(const Network *network, int index)
{
    const Link *link = network_link(network, index);
    return network->is_loaded ? g_strdup(sg_link_get_name(link->handle))
                              : torus_link_name(&network->torus, link->on_torus);
}

static Route route_on_torus(Network *network, int from_host, int to_host)
{
    torus_route(&network->torus, from_host, to_host, network->route);
    int *links = &g_array_index(network->route, int, 0);
    Route route = {links, .length = (int)network->route->len};
    const LinkKind *kind = torus_link_kind(&network->torus, links[0]);
    for (int i = 0; i < route.length; i++) {
        int *number = &network->torus_numbers[links[i]];
        if (*number == 0) {
            Link link = {{.on_torus = links[i]},
                         kind->bytes_per_s,
                         kind->latency_s,
                         from_host != to_host,
                         true};
            *number = (int)g_array_append_val(network->links, link)->len;
        }
        links[i] = *number - 1;
        route.latency_s += kind->latency_s;
    }
    return route;
}

Route network_route(Network *network, int from_host, int to_host)
{
    if (!network->is_loaded)
        return route_on_torus(network, from_host, to_host);
    bool is_found = find_route(network, from_host, to_host);
    Route route = {.length = (int)network->found->len};
    g_array_set_size(network->route, (guint)route.length);
    int *links = &g_array_index(network->route, int, 0);
    for (int i = 0; i < route.length; i++) {
        links[i] = link_index(network, network->found->pdata[i]);
        route.latency_s += network_link(network, links[i])->latency_s;
    }
    route.links = links;
    if (is_found && network->platform->has_coordinates)
        route.latency_s =
            sg_host_get_route_latency(network->hosts[from_host], network->hosts[to_host]);
    if (route.length == 0 && route.latency_s == 0 && !network->lacks_route) {
        network->lacks_route = true;
        network->unreached[0] = from_host;
        network->unreached[1] = to_host;
    }
    return route;
}

bool network_check_routes(const Network *network, GError **error)
{
    const int *hosts = network->unreached;
    if (!network->lacks_route)
        return true;
    g_autoptr(GError) cause = NULL;
    is_connected(network->platform, hosts[0], hosts[1], &cause);
    return FAIL(error, "%s: there is no route from '%s' to '%s': %s", network->platform->name,
                sg_host_get_name(network->hosts[hosts[0]]),
                sg_host_get_name(network->hosts[hosts[1]]),
                cause ? cause->message
                      : "they have no links, and their coordinates no distance; make each a <peer> "
                        "with bw_in and bw_out");
}

/* One host of each group that the job uses. */
static GArray *sample_groups(const Platform *platform, const Allocation *allocation)
{
    GArray *hosts = g_array_new(false, false, sizeof(int));
    g_autofree bool *is_seen = g_new0(bool, platform->groups->len);
    for (int node = 0; node < allocation->nodes; node++) {
        int host = allocation_node_host(allocation, node);
        guint group = platform_group_number(platform, host);
        g_array_append_vals(hosts, &host, !is_seen[group]);
        is_seen[group] = true;
    }
    return hosts;
}

/* SimGrid is asked for a sample too, in case it fails where the platform gives no reason. */
bool network_try_routes(Network *network, const Machine *machine, GError **error)
{
    enum { MOST_PAIRS_CHECKED = 10000000, MOST_PAIRS_ROUTED = 100000 };
    Allocation allocation = allocation_create(machine, true, network_distance(network));
    g_autoptr(GArray) hosts = sample_groups(network->platform, &allocation);
    gint64 count = hosts->len;
    for (gint64 pair = 0; pair < count * count && !network->lacks_route;
         pair += 1 + count * count / MOST_PAIRS_CHECKED) {
        int from_host = g_array_index(hosts, int, pair / count);
        int to_host = g_array_index(hosts, int, pair % count);
        if (!is_connected(network->platform, from_host, to_host, NULL))
            network_route(network, from_host, to_host);
    }
    gint64 nodes = allocation.nodes;
    for (gint64 pair = 0; pair < nodes * nodes; pair += 1 + nodes * nodes / MOST_PAIRS_ROUTED)
        network_route(network, allocation_node_host(&allocation, (int)(pair / nodes)),
                      allocation_node_host(&allocation, (int)(pair % nodes)));
    allocation_clear(&allocation);
    return network_check_routes(network, error);
}

/* A host that cannot be reached is the farthest of all; it is an error only if it gets used. */
static int count_hops(void *context, int from_host, int to_host)
{
    Network *network = context;
    if (from_host == to_host)
        return 0;
    if (!network->is_loaded) {
        torus_route(&network->torus, from_host, to_host, network->route);
        return (int)network->route->len;
    }
    find_route(network, from_host, to_host);
    int hops = 0;
    for (guint i = 0; i < network->found->len; i++)
        hops += is_hop(network, network->found->pdata[i]);
    return hops == 0 ? PLATFORM_MOST_HOSTS : hops;
}

int network_hops(const Network *network, const int *links, int length)
{
    int hops = length;
    for (int i = 0; network->platform->has_limiters && i < length; i++)
        hops -= !network_link(network, links[i])->is_hop;
    return hops;
}

Distance network_distance(Network *network)
{
    return (Distance){count_hops, network};
}
