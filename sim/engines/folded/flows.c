#include "sim/engines/folded/flows.h"

#include "sim/machine/network_prices.h"
#include "solver/support/memory.h"

#include <math.h>

Flows flows_create(Network *network)
{
    enum { FIRST_TABLE_SIZE = 64 };
    return (Flows){network, .table = NEW(int, FIRST_TABLE_SIZE), .table_size = FIRST_TABLE_SIZE,
                   .routes = g_array_new(false, false, sizeof(int))};
}

void flows_clear(Flows *flows)
{
    g_free(flows->items);
    g_free(flows->table);
    g_free(flows->on_link);
    g_array_unref(flows->routes);
}

/* GLib's hash table would take several times as long over the tens of millions of look-ups. */
static int *slot_of(const Flows *flows, int from, int to)
{
    uint64_t hash = ((uint64_t)from << 32 | (uint64_t)to) * 0x9E3779B97F4A7C15U;
    for (size_t at = hash >> 32;; at++) {
        int *slot = &flows->table[at & (flows->table_size - 1)];
        if (!*slot || (flows->items[*slot - 1].from == from && flows->items[*slot - 1].to == to))
            return slot;
    }
}

static Flow *flow_between(Flows *flows, int from, int to)
{
    int *slot = slot_of(flows, from, to);
    if (*slot)
        return &flows->items[*slot - 1];
    Route route = network_route(flows->network, from, to);
    *APPEND(flows->items, flows->count) =
        (Flow){from, to, .first_link = flows->routes->len, .length = route.length,
               .latency_s = (float)route.latency_s};
    g_array_append_vals(flows->routes, route.links, (guint)route.length);
    *slot = flows->count;
    if (2 * (size_t)flows->count > flows->table_size) {
        g_free(flows->table);
        flows->table_size *= 4;
        flows->table = NEW(int, flows->table_size);
        for (int i = 0; i < flows->count; i++)
            *slot_of(flows, flows->items[i].from, flows->items[i].to) = i + 1;
    }
    return &flows->items[flows->count - 1];
}

void flows_add(Flows *flows, int from, int to, Phase phase, Extent content, int sign)
{
    enum { TYPICAL_N = 64 };
    Flow *flow = flow_between(flows, from, to);
    volume_add(&flow->volume[phase], (Volume){1, content}, sign);
    flows->messages += sign;
    if (extent_values(content, TYPICAL_N) > extent_values(flow->largest[phase], TYPICAL_N))
        flow->largest[phase] = content;
}

const Flow *flows_find(const Flows *flows, int from, int to)
{
    return &flows->items[*slot_of(flows, from, to) - 1];
}

void flows_sum_links(Flows *flows)
{
    flows->link_count = (int)flows->network->links->len;
    g_free(flows->on_link);
    flows->on_link = memory_zeroed((size_t)flows->link_count, sizeof *flows->on_link);
    for (int i = 0; i < flows->count; i++) {
        const Flow *flow = &flows->items[i];
        for (int hop = 0; hop < flow->length; hop++)
            for (int phase = 0; phase < PHASE_COUNT; phase++)
                volume_add(&flows->on_link[flows_route(flows, flow)[hop]][phase],
                           flow->volume[phase], 1);
    }
}

double volume_bytes(Volume volume, Payload payload)
{
    return (double)(extent_values(volume.content, payload.n) * (size_t)payload.components *
                    sizeof(double)) +
           (double)volume.messages * ENVELOPE_BYTES;
}

double flows_busy_s(const Flows *flows, int link, Payload payload)
{
    const Link *about = network_link(flows->network, link);
    const Volume *volumes = flows->on_link[link];
    return about->shared ? (volume_bytes(volumes[PHASE_SHARES], payload) +
                            volume_bytes(volumes[PHASE_TOTALS], payload)) /
                               about->bytes_per_s
                         : 0;
}

void flows_slowest(const Flows *flows, Phase phase, int first, LevelTimes *by_host)
{
    /* A shared link's time for all its volume, or minus another link's time for one byte. */
    g_autofree LevelTimes *link_s = NEW(LevelTimes, flows->link_count);
    for (int i = 0; i < flows->link_count; i++) {
        const Link *link = network_link(flows->network, i);
        for (int k = 0; k < LEVELS_AT_ONCE; k++)
            link_s[i].s[k] = (float)((link->shared ? volume_bytes(flows->on_link[i][phase],
                                                                  (Payload){1 << (first + k), 1})
                                                   : -1) /
                                     link->bytes_per_s);
    }
    for (int i = 0; i < flows->count; i++) {
        const Flow *flow = &flows->items[i];
        if (flow->volume[phase].messages == 0)
            continue;
        LevelTimes busiest = {{0}};
        float slowest = 0;
        for (int hop = 0; hop < flow->length; hop++) {
            const LevelTimes *times = &link_s[flows_route(flows, flow)[hop]];
            for (int k = 0; k < LEVELS_AT_ONCE; k++)
                busiest.s[k] = MAX(busiest.s[k], times->s[k]);
            slowest = MAX(slowest, -times->s[0]);
        }
        for (int k = 0; k < LEVELS_AT_ONCE; k++) {
            float alone_s = slowest > 0
                                ? slowest * (float)volume_bytes((Volume){1, flow->largest[phase]},
                                                                (Payload){1 << (first + k), 1})
                                : 0;
            float flow_s = flow->latency_s + MAX(busiest.s[k], alone_s);
            by_host[flow->from].s[k] = MAX(by_host[flow->from].s[k], flow_s);
            by_host[flow->to].s[k] = MAX(by_host[flow->to].s[k], flow_s);
        }
    }
}

CopyCost flows_price_copies(Network *network, const Allocation *allocation, const Copies *copies,
                            int components, int refinements)
{
    g_autoptr(GArray) queued_s = g_array_new(false, true, sizeof(double));
    CopyCost cost = {0};
    for (int first = 0, end = 0; first < copies->count; first = end) {
        size_t values = 0;
        end = copies_message(copies, first, refinements, &values);
        const Copy *copy = &copies->items[first];
        if (copy->from.rank == copy->to.rank)
            continue;
        int from = allocation_rank_host(allocation, copy->from.rank);
        int to = allocation_rank_host(allocation, copy->to.rank);
        double bytes = (double)(values * (size_t)components * sizeof(double));
        cost.messages++;
        cost.seconds = fmax(cost.seconds, network_queue_s(network, queued_s, from, to, bytes));
        cost.one_message_s =
            fmax(cost.one_message_s, network_queue_s(network, NULL, from, to, bytes));
    }
    return cost;
}
