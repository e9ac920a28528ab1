#include "sim/engines/network.h"

#include "sim/base/files.h"
#include "sim/faults/checkpoint.h"

#include <simgrid/engine.h>
#include <simgrid/host.h>
#include <simgrid/link.h>
#include <smpi/smpi.h>
#include <string.h>
#include <unistd.h>
#include <xbt/dynar.h>

/* Every SimGrid option that we rely on, under its name in version 3.32. */
static const char *const OPTIONS[] = {
    /* No correction factors, TCP window or acknowledgement traffic. */
    "--cfg=network/model:CM02",
    "--cfg=network/crosstraffic:0",
    "--cfg=network/TCP-gamma:1e30",
    "--cfg=surf/precision:1e-12",
    /* Compute is charged from counted work, never timed, so that runs repeat exactly. */
    "--cfg=smpi/simulate-computation:no",
    "--cfg=smpi/host-speed:1f",
    "--cfg=smpi/privatization:no",
    /* Eager messages wait in one list that is scanned for each of them. */
    "--cfg=smpi/send-is-detached-thresh:0",
    "--cfg=contexts/stack-size:128",
    "--cfg=debug/verbose-exit:no",
    "--cfg=exception/cutpath:yes",
    "--log=root.thresh:error",
    "--log=root.fmt:%m%n",
    "--log=no_loc",
};

/* Each guard page is a memory mapping, and Linux allows a process about 65,000. */
enum { MOST_GUARDED_STACKS = 16000 };

static void start_simgrid(const Job *job)
{
    GPtrArray *arguments = g_ptr_array_new(); /* SimGrid keeps pointers into it */
    g_ptr_array_add(arguments, g_strdup("exafault"));
    for (size_t i = 0; i < G_N_ELEMENTS(OPTIONS); i++)
        g_ptr_array_add(arguments, g_strdup(OPTIONS[i]));
    if (job->scenario->engine == ENGINE_SMPI && job->scenario->job.ranks > MOST_GUARDED_STACKS)
        g_ptr_array_add(arguments, g_strdup("--cfg=contexts/guard-size:0"));
    int count = (int)arguments->len;
    g_ptr_array_add(arguments, NULL);
    smpi_init_options();
    simgrid_init(&count, (char **)arguments->pdata);
}

static void scale_link(sg_link_t link, double bandwidth_scale, double latency_scale)
{
    sg_link_set_bandwidth(link, bandwidth_scale * sg_link_get_bandwidth(link));
    sg_link_set_latency(link, latency_scale * sg_link_get_latency(link));
}

static void scale_all_links(const Scenario *scenario)
{
    if (scenario->platform.bandwidth_scale == 1 && scenario->platform.latency_scale == 1)
        return;
    g_autofree sg_link_t *links = sg_link_list();
    for (size_t i = 0, count = sg_link_count(); i < count; i++)
        scale_link(links[i], scenario->platform.bandwidth_scale, scenario->platform.latency_scale);
}

static void find_route(Network *network, int from_host, int to_host)
{
    xbt_dynar_reset(network->found);
    sg_host_get_route(network->hosts[from_host], network->hosts[to_host], network->found);
}

static sg_link_t found_link(const Network *network, int hop)
{
    return *(sg_link_t *)xbt_dynar_get_ptr(network->found, (unsigned long)hop);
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

/* A duplex link's name stands for both its directions. */
static void collect_weak_links(Network *network, const WeakLink *weak, GHashTable *links)
{
    static const char *const DIRECTIONS[] = {"", "_UP", "_DOWN"};
    for (size_t i = 0; weak->link && i < G_N_ELEMENTS(DIRECTIONS); i++) {
        g_autofree char *name = g_strconcat(weak->link, DIRECTIONS[i], NULL);
        sg_link_t link = link_by_name(name);
        if (link)
            g_hash_table_add(links, link);
    }
    for (int back = 0; !weak->link && back <= 1; back++) {
        find_route(
            network,
            platform_find_host(network->platform, back ? weak->to : weak->from, weak->place, NULL),
            platform_find_host(network->platform, back ? weak->from : weak->to, weak->place, NULL));
        for (int hop = 0; hop < (int)xbt_dynar_length(network->found); hop++)
            g_hash_table_add(links, found_link(network, hop));
    }
}

static bool weaken_links(Network *network, const List *list, GError **error)
{
    for (int i = 0; i < list->count; i++) {
        const WeakLink *weak = (const WeakLink *)list->items + i;
        g_autoptr(GHashTable) links = g_hash_table_new(NULL, NULL);
        collect_weak_links(network, weak, links);
        if (g_hash_table_size(links) == 0)
            return FAIL(error,
                        "%s: the platform has no link called '%s'; name its hosts with 'from' and "
                        "'to' instead",
                        weak->place, weak->link ? weak->link : "");
        GHashTableIter next;
        g_hash_table_iter_init(&next, links);
        for (void *link = NULL; g_hash_table_iter_next(&next, &link, NULL);)
            scale_link(link, weak->bandwidth_scale, weak->latency_scale);
    }
    return true;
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

Network *network_load(const Job *job, GError **error)
{
    const Platform *platform = job->platform;
    int file = file_in_memory(platform->xml);
    if (file < 0) {
        error_set(error, EXIT_INTERNAL, "no memory to pass the platform to SimGrid");
        return NULL;
    }
    start_simgrid(job);
    g_autofree char *path = g_strdup_printf("/proc/self/fd/%d", file);
    simgrid_load_platform(path);
    close(file);
    simgrid_run(); /* with no actors, this only completes the zones' routing tables */
    SMPI_init();   /* touches every host, so it is done before workers share them */
    scale_all_links(job->scenario);

    double latency_scale = job->scenario->platform.latency_scale;
    double stage_s = platform->properties.allreduce_stage_s;
    Network *network = g_new0(Network, 1);
    *network = (Network){
        .platform = platform,
        .hosts = g_new0(sg_host_t, (gsize)platform->host_count),
        .links = g_array_new(false, false, sizeof(Link)),
        .message_latency_s = latency_scale * platform->properties.message_latency_s,
        .allreduce_stage_s = latency_scale * stage_s,
        .unreached = {-1, -1},
        .found = xbt_dynar_new(sizeof(sg_link_t), NULL),
        .route = g_array_new(false, false, sizeof(int)),
    };
    return find_hosts(network, error) &&
                   weaken_links(network, &job->scenario->platform.weak_links, error)
               ? network
               : NULL;
}

static int link_index(Network *network, sg_link_t handle)
{
    int index = GPOINTER_TO_INT(sg_link_get_data(handle)) - 1;
    if (index >= 0)
        return index;
    Link link = {handle, sg_link_get_bandwidth(handle), sg_link_get_latency(handle),
                 sg_link_is_shared(handle)};
    g_array_append_val(network->links, link);
    sg_link_set_data(handle, GUINT_TO_POINTER(network->links->len));
    return (int)network->links->len - 1;
}

Route network_route(Network *network, int from_host, int to_host)
{
    find_route(network, from_host, to_host);
    Route route = {.length = (int)xbt_dynar_length(network->found)};
    g_array_set_size(network->route, (guint)route.length);
    int *links = &g_array_index(network->route, int, 0);
    for (int i = 0; i < route.length; i++) {
        links[i] = link_index(network, found_link(network, i));
        route.latency_s += network_link(network, links[i])->latency_s;
    }
    route.links = links;
    if (network->platform->has_coordinates)
        route.latency_s =
            sg_host_get_route_latency(network->hosts[from_host], network->hosts[to_host]);
    if (route.length == 0 && route.latency_s == 0 && network->unreached[0] < 0) {
        network->unreached[0] = from_host;
        network->unreached[1] = to_host;
    }
    return route;
}

bool network_check_routes(const Network *network, GError **error)
{
    const int *hosts = network->unreached;
    return hosts[0] < 0 || FAIL(error,
                                "%s: there is no route from '%s' to '%s'; add a <route>, or let "
                                "the zone find them with routing=\"Floyd\"",
                                network->platform->name, sg_host_get_name(network->hosts[hosts[0]]),
                                sg_host_get_name(network->hosts[hosts[1]]));
}

bool network_try_routes(Network *network, const Job *job, GError **error)
{
    enum { MOST_PAIRS = 100000 };
    SparePool pool = pool_create(job, job->scenario->spares.nodes, network_distance(network));
    gint64 nodes = job->placement->node_count + pool.node_count;
    gint64 stride = 1 + nodes * nodes / MOST_PAIRS;
    for (gint64 pair = 0; pair < nodes * nodes; pair += stride)
        network_route(network, pool_node_host(&pool, (int)(pair / nodes)),
                      pool_node_host(&pool, (int)(pair % nodes)));
    pool_clear(&pool);
    return network_check_routes(network, error);
}

/* A host that cannot be reached is the farthest of all; it is an error only if it gets used. */
static int count_hops(void *context, int from_host, int to_host)
{
    Network *network = context;
    if (from_host == to_host)
        return 0;
    find_route(network, from_host, to_host);
    return xbt_dynar_is_empty(network->found) ? PLATFORM_MOST_HOSTS
                                              : (int)xbt_dynar_length(network->found);
}

Distance network_distance(Network *network)
{
    return (Distance){count_hops, network};
}

/* Without hardware support: recursive doubling, each stage a message over the first rank's route.
 */
double network_reduce_s(Network *network, const SparePool *pool, const Team *team)
{
    double seconds = 0;
    for (int stride = 1; stride < team->count; stride *= 2) {
        if (network->platform->properties.reduces_in_hardware) {
            seconds += network->allreduce_stage_s;
            continue;
        }
        Route route = network_route(network, pool_host(pool, team->ranks[0]),
                                    pool_host(pool, team->ranks[stride]));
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
    g_array_set_size(queued_s, network->links->len);
    double longest_s = 0;
    for (int hop = 0; hop < route.length; hop++) {
        const Link *link = network_link(network, route.links[hop]);
        double *seconds = &g_array_index(queued_s, double, route.links[hop]);
        *seconds = (link->shared ? *seconds : 0) + (bytes + ENVELOPE_BYTES) / link->bytes_per_s;
        longest_s = MAX(longest_s, *seconds);
    }
    return network->message_latency_s + route.latency_s + longest_s;
}

static double shifted_copy_s(Network *network, const Job *job, int offset)
{
    g_autoptr(GArray) queued_s = g_array_new(false, true, sizeof(double));
    const int *hosts = job->placement->host_of_node;
    int nodes = job->placement->node_count;
    double longest_s = 0;
    for (int node = 0; node < nodes; node++) {
        double seconds =
            network_queue_s(network, queued_s, hosts[node], hosts[(node + offset) % nodes],
                            checkpoint_host_bytes(job, hosts[node]));
        longest_s = MAX(longest_s, seconds);
    }
    return longest_s;
}

double network_partner_copy_s(Network *network, const Job *job)
{
    g_autoptr(GArray) offsets = checkpoint_partner_offsets(job);
    double shortest_s = G_MAXDOUBLE;
    for (guint i = 0; i < offsets->len; i++) {
        double seconds = shifted_copy_s(network, job, g_array_index(offsets, int, i));
        shortest_s = MIN(shortest_s, seconds);
    }
    return shortest_s;
}
