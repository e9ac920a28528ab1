#include "sim/engines/folded/traffic.h"

#include "sim/base/heap.h"
#include "solver/support/memory.h"

#include <math.h>
#include <simgrid/link.h>
#include <string.h>

/* The replay takes the slowest hosts until they hold this many ranks. */
enum { WINDOW_RANKS = 512 };

typedef struct {
    int ranks;
    int most_cells; /* of one rank */
} HostUse;

struct Traffic {
    Network *network;
    const Layout *layout;
    Flows flows;
    HostUse *hosts;
    /* By refinement, then host: the time of its slowest flow in each phase, added up. */
    float *exchange_s[MOST_REFINEMENTS + 1];
    GHashTable *quotes;  /* by the bytes of the strides */
    GHashTable *replays; /* seconds, by a digest of window and strides; outlives layouts */
};

static void add_rank(Traffic *traffic, const SparePool *pool, Rank rank, int sign,
                     RankTraffic *plan)
{
    plan_traffic(traffic->layout, rank, plan);
    int host = pool_host(pool, rank);
    for (int i = 0; i < plan->count; i++) {
        const PeerTraffic *peer = &plan->peers[i];
        int peer_host = pool_host(pool, peer->peer);
        flows_add(&traffic->flows, host, peer_host, PHASE_SHARES, peer->shares, sign);
        if (!extent_is_empty(peer->totals))
            flows_add(&traffic->flows, peer_host, host, PHASE_TOTALS, peer->totals, sign);
    }
}

static void forget_prices(Traffic *traffic)
{
    for (int refinement = 0; refinement <= MOST_REFINEMENTS; refinement++)
        g_free(g_steal_pointer(&traffic->exchange_s[refinement]));
    g_hash_table_remove_all(traffic->quotes);
}

static void refresh(Traffic *traffic, const SparePool *pool)
{
    const Layout *layout = traffic->layout;
    g_free(traffic->hosts);
    traffic->hosts = NEW(HostUse, traffic->network->platform->host_count);
    for (int i = 0; i < layout->team.count; i++) {
        HostUse *use = &traffic->hosts[pool_host(pool, layout->team.ranks[i])];
        use->ranks++;
        use->most_cells = MAX(use->most_cells, layout->first_cell[i + 1] - layout->first_cell[i]);
    }
    flows_load_links(&traffic->flows);
    forget_prices(traffic);
}

Traffic *traffic_create(Network *network, const SparePool *pool, const Layout *layout)
{
    Traffic *traffic = NEW(Traffic, 1);
    *traffic = (Traffic){network, layout, flows_create(network),
                         .quotes = g_hash_table_new_full(g_bytes_hash, g_bytes_equal,
                                                         (GDestroyNotify)g_bytes_unref, g_free),
                         .replays = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free)};
    RankTraffic plan = {0};
    for (int i = 0; i < layout->team.count; i++)
        add_rank(traffic, pool, layout->team.ranks[i], 1, &plan);
    plan_traffic_clear(&plan);
    refresh(traffic, pool);
    return traffic;
}

void traffic_free(Traffic *traffic)
{
    if (!traffic)
        return;
    forget_prices(traffic);
    flows_clear(&traffic->flows);
    g_hash_table_unref(traffic->quotes);
    g_hash_table_unref(traffic->replays);
    g_free(traffic->hosts);
    g_free(traffic);
}

void traffic_change(Traffic *traffic, const SparePool *pool, const Layout *layout,
                    const CellId *changed, int count)
{
    RankTraffic plan = {0};
    const Layout *const layouts[] = {traffic->layout, layout};
    int counts[2];
    g_autofree Rank *leaving = layout_ranks_around(layouts[0], changed, count, &counts[0]);
    Rank *affected = layout_ranks_around(layouts[1], changed, count, &counts[1]);
    affected = memory_resized(affected, (size_t)counts[0] + (size_t)counts[1], sizeof *affected);
    memcpy(affected + counts[1], leaving, (size_t)counts[0] * sizeof *affected);
    int affected_count = sorted_unique(affected, counts[0] + counts[1]);
    for (int adds = 0; adds <= 1; adds++) {
        traffic->layout = layouts[adds];
        for (int i = 0; i < affected_count; i++)
            add_rank(traffic, pool, affected[i], adds ? 1 : -1, &plan);
    }
    g_free(affected);
    plan_traffic_clear(&plan);
    refresh(traffic, pool);
}

static const float *exchange_s(Traffic *traffic, int n)
{
    int refinement = __builtin_ctz((unsigned)n);
    if (traffic->exchange_s[refinement])
        return traffic->exchange_s[refinement];
    int first = refinement <= LEVELS_AT_ONCE ? MIN(1, refinement) : LEVELS_AT_ONCE + 1;
    int count = MIN(LEVELS_AT_ONCE, MOST_REFINEMENTS + 1 - first);
    int hosts = traffic->network->platform->host_count;
    float **known = traffic->exchange_s + first;
    for (int k = 0; k < count; k++) {
        g_free(known[k]);
        known[k] = NEW(float, hosts);
    }
    for (Phase phase = 0; phase < PHASE_COUNT; phase++) {
        g_autofree LevelTimes *slowest = NEW(LevelTimes, hosts);
        flows_slowest(&traffic->flows, phase, first, slowest);
        for (int host = 0; host < hosts; host++)
            for (int k = 0; k < count; k++)
                known[k][host] += slowest[host].s[k];
    }
    return traffic->exchange_s[refinement];
}

/* A fault far from the slowest hosts leaves their window as it was. */
static double replay_once_s(Traffic *traffic, const Window *window, const Job *job,
                            const Stride *strides, int count)
{
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_MD5);
    window_digest(window, checksum);
    g_checksum_update(checksum, (const guchar *)strides, count * (gssize)sizeof *strides);
    const double *known = g_hash_table_lookup(traffic->replays, g_checksum_get_string(checksum));
    if (known)
        return *known;
    double seconds = replay_s(window, job, strides, count);
    g_hash_table_insert(traffic->replays, g_strdup(g_checksum_get_string(checksum)),
                        g_memdup2(&seconds, sizeof seconds));
    return seconds;
}

static Quote price(Traffic *traffic, const SparePool *pool, const Stride *strides, int count)
{
    int hosts = traffic->network->platform->host_count;
    g_autofree double *host_s = NEW(double, hosts);
    Work work = {0};
    bool exchanges = false;
    for (int i = 0; i < count; i++) {
        work = work_sum(work, strides[i].work);
        exchanges |= strides[i].n > 0;
        const float *level_s = strides[i].n > 0 ? exchange_s(traffic, strides[i].n) : NULL;
        for (int host = 0; level_s && host < hosts; host++)
            host_s[host] += level_s[host];
    }
    Quote quote = {0};
    Heap slowest = {0};
    for (int host = 0; host < hosts; host++)
        if (traffic->hosts[host].ranks > 0) {
            double compute_s = traffic->hosts[host].most_cells * job_seconds(pool->job, host, work);
            quote.seconds = quote.compute_s = fmax(quote.compute_s, compute_s);
            heap_push(&slowest, (HeapItem){-(compute_s + host_s[host]), .index = host});
        }
    g_autofree bool *chosen = NEW(bool, hosts);
    for (int ranks = 0; ranks < WINDOW_RANKS && slowest.count > 0;) {
        int host = heap_pop(&slowest).index;
        chosen[host] = true;
        ranks += traffic->hosts[host].ranks;
    }
    g_free(slowest.items);
    if (exchanges) {
        Window window = window_create(&traffic->flows, pool, traffic->layout, chosen);
        quote.seconds =
            fmax(quote.seconds, replay_once_s(traffic, &window, pool->job, strides, count));
        window_clear(&window);
    }
    return quote;
}

Quote traffic_quote(Traffic *traffic, const SparePool *pool, const Stride *strides, int count)
{
    g_autoptr(GBytes) key = g_bytes_new(strides, (size_t)count * sizeof *strides);
    const Quote *known = g_hash_table_lookup(traffic->quotes, key);
    if (known)
        return *known;
    Quote quote = price(traffic, pool, strides, count);
    g_hash_table_insert(traffic->quotes, g_steal_pointer(&key), g_memdup2(&quote, sizeof quote));
    return quote;
}

double traffic_messages(const Traffic *traffic)
{
    return traffic->flows.messages;
}

json_t *traffic_describe(const Traffic *traffic, int n)
{
    const Flows *flows = &traffic->flows;
    double between_nodes = 0;
    double hops = 0;
    int most_hops = 0;
    for (int i = 0; i < flows->count; i++) {
        const Flow *flow = &flows->items[i];
        double messages = flow->from == flow->to ? 0
                                                 : flow->load[PHASE_SHARES].messages +
                                                       flow->load[PHASE_TOTALS].messages;
        between_nodes += messages;
        hops += messages * flow->hops;
        most_hops = messages > 0 ? MAX(most_hops, flow->hops) : most_hops;
    }
    json_t *busiest = json_null();
    double longest_s = 0;
    for (int i = 0; i < flows->link_count; i++) {
        const Link *link = network_link(traffic->network, i);
        if (flows_busy_s(flows, i, n) <= longest_s)
            continue;
        longest_s = flows_busy_s(flows, i, n);
        json_decref(busiest);
        busiest =
            json_pack("{s:o, s:o, s:f}", "name", json_text(sg_link_get_name(link->handle)), "bytes",
                      json_plain(round(longest_s * link->bytes_per_s)), "time", longest_s);
    }
    return json_pack("{s:o, s:o, s:i, s:o}", "off_node_share",
                     json_finite(between_nodes / flows->messages), "mean_hops",
                     json_finite(hops / between_nodes), "max_hops", most_hops, "busiest_link",
                     busiest);
}
