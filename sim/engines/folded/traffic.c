#include "sim/engines/folded/traffic.h"

#include "sim/base/heap.h"
#include "sim/engines/folded/rank_messages.h"
#include "sim/workload/workload.h"
#include "solver/support/memory.h"

#include <math.h>
#include <string.h>

typedef struct {
    int ranks;
    int most_cells; /* of one rank */
} HostUse;

struct Traffic {
    Network *network;
    const Layout *layout;
    Flows flows;
    int window_ranks;
    HostUse *hosts;
    /* By refinement, then host: the time of its slowest flow in each phase, added up. */
    float *exchange_s[MOST_REFINEMENTS + 1];
    GQuark conditions;   /* of those times */
    GHashTable *costs;   /* by the bytes of the conditions and the supersteps */
    GHashTable *replays; /* ReplayTimes, by a digest of window and supersteps; outlives layouts */
};

static void forget_exchanges(Traffic *traffic)
{
    for (int refinement = 0; refinement <= MOST_REFINEMENTS; refinement++)
        g_free(g_steal_pointer(&traffic->exchange_s[refinement]));
}

static void count_hosts_use(Traffic *traffic, const Allocation *allocation)
{
    const Layout *layout = traffic->layout;
    g_free(traffic->hosts);
    traffic->hosts = NEW(HostUse, traffic->network->platform->host_count);
    for (int i = 0; i < layout->team.count; i++) {
        HostUse *use = &traffic->hosts[allocation_rank_host(allocation, layout->team.ranks[i])];
        use->ranks++;
        use->most_cells = MAX(use->most_cells, layout->first_cell[i + 1] - layout->first_cell[i]);
    }
}

/* The refinements whose exchanges are timed together with this one's begin here. */
static int first_of_levels(int refinement)
{
    return refinement <= LEVELS_AT_ONCE ? MIN(1, refinement) : LEVELS_AT_ONCE + 1;
}

/* Of the hosts that are `wanted`, or of all if that is NULL. */
static void time_exchanges(Traffic *traffic, int first, const bool *wanted)
{
    int count = MIN(LEVELS_AT_ONCE, MOST_REFINEMENTS + 1 - first);
    int hosts = traffic->network->platform->host_count;
    float **known = traffic->exchange_s + first;
    for (int k = 0; k < count; k++)
        known[k] = known[k] ? known[k] : NEW(float, hosts);
    for (Phase phase = 0; phase < PHASE_COUNT; phase++) {
        g_autofree LevelTimes *slowest = NEW(LevelTimes, hosts);
        flows_slowest(&traffic->flows, phase, first, wanted, slowest);
        for (int host = 0; host < hosts; host++)
            for (int k = 0; k < count && (!wanted || wanted[host]); k++)
                known[k][host] = (phase > 0 ? known[k][host] : 0) + slowest[host].s[k];
    }
}

/* A fault changes few hosts' times, and a large machine has very many. */
static void retime_exchanges(Traffic *traffic, const Allocation *allocation)
{
    g_autofree bool *is_changed = NEW(bool, allocation->machine->platform->host_count);
    flows_take_changes(&traffic->flows, is_changed);
    if (traffic->conditions != 0)
        forget_exchanges(traffic);
    for (int first = 0; first <= MOST_REFINEMENTS; first++)
        if (first == first_of_levels(first) && traffic->exchange_s[first])
            time_exchanges(traffic, first, is_changed);
}

Traffic *traffic_create(Network *network, const Allocation *allocation, const Layout *layout,
                        int window_ranks)
{
    Traffic *traffic = NEW(Traffic, 1);
    *traffic = (Traffic){network,
                         layout,
                         flows_create(network),
                         window_ranks,
                         .costs = g_hash_table_new_full(g_bytes_hash, g_bytes_equal,
                                                        (GDestroyNotify)g_bytes_unref, g_free),
                         .replays = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free)};
    rank_messages_add(&traffic->flows, allocation, layout, &layout->team, 1);
    flows_sum_links(&traffic->flows);
    count_hosts_use(traffic, allocation);
    return traffic;
}

void traffic_free(Traffic *traffic)
{
    if (!traffic)
        return;
    forget_exchanges(traffic);
    flows_clear(&traffic->flows);
    g_hash_table_unref(traffic->costs);
    g_hash_table_unref(traffic->replays);
    g_free(traffic->hosts);
    g_free(traffic);
}

void traffic_change(Traffic *traffic, const Allocation *allocation, const Layout *layout,
                    const CellId *changed, int count)
{
    const Layout *const layouts[] = {traffic->layout, layout};
    int counts[2];
    g_autofree Rank *leaving = layout_ranks_around(layouts[0], changed, count, &counts[0]);
    Rank *affected = layout_ranks_around(layouts[1], changed, count, &counts[1]);
    affected = memory_resized(affected, (size_t)counts[0] + (size_t)counts[1], sizeof *affected);
    memcpy(affected + counts[1], leaving, (size_t)counts[0] * sizeof *affected);
    Team team = {.ranks = affected, .count = sorted_unique(affected, counts[0] + counts[1])};
    rank_messages_add(&traffic->flows, allocation, layouts[0], &team, -1);
    rank_messages_add(&traffic->flows, allocation, layouts[1], &team, 1);
    g_free(affected);
    traffic->layout = layout;
    count_hosts_use(traffic, allocation);
    retime_exchanges(traffic, allocation);
    g_hash_table_remove_all(traffic->costs);
}

static const float *exchange_s(Traffic *traffic, int n)
{
    int refinement = __builtin_ctz((unsigned)n);
    if (!traffic->exchange_s[refinement])
        time_exchanges(traffic, first_of_levels(refinement), NULL);
    return traffic->exchange_s[refinement];
}

/* A fault far from the slowest hosts leaves their window as it was. */
static ReplayTimes replay_once(Traffic *traffic, const Window *window, const Machine *machine,
                               const Superstep *supersteps, int count)
{
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_MD5);
    window_digest(window, checksum);
    g_checksum_update(checksum, (const guchar *)&traffic->conditions, sizeof(GQuark));
    g_checksum_update(checksum, (const guchar *)supersteps, count * (gssize)sizeof *supersteps);
    const ReplayTimes *known =
        g_hash_table_lookup(traffic->replays, g_checksum_get_string(checksum));
    if (known)
        return *known;
    ReplayTimes times = replay_run(window, machine, supersteps, count);
    g_hash_table_insert(traffic->replays, g_strdup(g_checksum_get_string(checksum)),
                        g_memdup2(&times, sizeof times));
    return times;
}

/* No stretch is shorter than what one link needs for all its bytes, inside the window or not. */
static double busiest_link_s(const Flows *flows, const Superstep *supersteps, int count)
{
    double assemblies = 0;
    double values[FACE + 1] = {0}; /* of a container, in all of them */
    for (int i = 0; i < count; i++) {
        Payload payload = supersteps[i].payload;
        assemblies += payload.n > 0;
        for (int dimension = VERTEX; payload.n > 0 && dimension <= FACE; dimension++)
            values[dimension] +=
                payload.components * (double)lattice_inner_size(dimension, payload.n);
    }
    double busiest_s = 0;
    for (int link = 0; link < flows->link_count; link++) {
        const Link *about = network_link(flows->network, link);
        Volume both = flows->on_link[link][PHASE_SHARES];
        volume_add(&both, flows->on_link[link][PHASE_TOTALS], 1);
        double bytes = assemblies * both.messages * ENVELOPE_BYTES;
        for (int dimension = VERTEX; dimension <= FACE; dimension++)
            bytes += values[dimension] * both.content.count[dimension] * sizeof(double);
        busiest_s = about->shared ? MAX(busiest_s, bytes / about->bytes_per_s) : busiest_s;
    }
    return busiest_s;
}

static SuperstepCost price(Traffic *traffic, const Allocation *allocation,
                           const Superstep *supersteps, int count)
{
    int hosts = traffic->network->platform->host_count;
    g_autofree double *host_s = NEW(double, hosts);
    Work work = {0};
    bool exchanges = false;
    for (int i = 0; i < count; i++) {
        work = work_sum(work, supersteps[i].work);
        Payload payload = supersteps[i].payload;
        exchanges |= payload.n > 0;
        const float *level_s = payload.n > 0 ? exchange_s(traffic, payload.n) : NULL;
        for (int host = 0; level_s && host < hosts; host++)
            host_s[host] += (double)payload.components * level_s[host];
    }
    SuperstepCost cost = {0};
    Heap slowest = {0};
    for (int host = 0; host < hosts; host++)
        if (traffic->hosts[host].ranks > 0) {
            double compute_s =
                traffic->hosts[host].most_cells * workload_seconds(allocation->machine, host, work);
            cost.seconds = cost.compute_s = fmax(cost.compute_s, compute_s);
            heap_push(&slowest, (HeapItem){-(compute_s + host_s[host]), .index = host});
        }
    g_autofree bool *chosen = NEW(bool, hosts);
    for (int ranks = 0; ranks < traffic->window_ranks && slowest.count > 0;) {
        int host = heap_pop(&slowest).index;
        chosen[host] = true;
        ranks += traffic->hosts[host].ranks;
    }
    g_free(slowest.items);
    if (exchanges) {
        Window window = window_create(&traffic->flows, allocation, traffic->layout, chosen);
        ReplayTimes times = replay_once(traffic, &window, allocation->machine, supersteps, count);
        cost.seconds = fmax(cost.seconds, times.last_s);
        cost.slack_s = times.last_s - times.first_s;
        window_clear(&window);
        cost.seconds = fmax(cost.seconds, busiest_link_s(&traffic->flows, supersteps, count));
    }
    return cost;
}

SuperstepCost traffic_cost(Traffic *traffic, const Allocation *allocation, GQuark conditions,
                           const Superstep *supersteps, int count)
{
    GByteArray *bytes = g_byte_array_new();
    g_byte_array_append(bytes, (const guint8 *)&conditions, sizeof conditions);
    g_byte_array_append(bytes, (const guint8 *)supersteps, (guint)count * sizeof *supersteps);
    g_autoptr(GBytes) key = g_byte_array_free_to_bytes(bytes);
    const SuperstepCost *known = g_hash_table_lookup(traffic->costs, key);
    if (known)
        return *known;
    if (conditions != traffic->conditions)
        forget_exchanges(traffic);
    traffic->conditions = conditions;
    SuperstepCost cost = price(traffic, allocation, supersteps, count);
    g_hash_table_insert(traffic->costs, g_steal_pointer(&key), g_memdup2(&cost, sizeof cost));
    return cost;
}

double traffic_messages(const Traffic *traffic)
{
    return traffic->flows.messages;
}

NetworkFigures traffic_figures(const Traffic *traffic, Payload payload)
{
    const Flows *flows = &traffic->flows;
    NetworkFigures figures = {0};
    double between_nodes = 0;
    double hops = 0;
    for (int i = 0; i < flows->count; i++) {
        const Flow *flow = &flows->items[i];
        double messages = flow->from == flow->to ? 0
                                                 : flow->volume[PHASE_SHARES].messages +
                                                       flow->volume[PHASE_TOTALS].messages;
        between_nodes += messages;
        int own_hops = network_hops(traffic->network, flows_route(flows, flow), flow->length);
        hops += messages * own_hops;
        figures.max_hops = messages > 0 ? MAX(figures.max_hops, own_hops) : figures.max_hops;
    }
    figures.off_node_share = between_nodes / flows->messages;
    figures.mean_hops = hops / between_nodes;

    int busiest = -1;
    for (int i = 0; i < flows->link_count; i++)
        if (flows_busy_s(flows, i, payload) > figures.busiest_s) {
            figures.busiest_s = flows_busy_s(flows, i, payload);
            busiest = i;
        }
    if (busiest >= 0) {
        figures.has_busiest_link = true;
        figures.busiest_link = network_link_name(traffic->network, busiest);
        figures.busiest_bytes =
            round(figures.busiest_s * network_link(traffic->network, busiest)->bytes_per_s);
    }
    return figures;
}
