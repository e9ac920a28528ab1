#include "sim/engines/folded/flows.h"

#include "sim/machine/network_prices.h"
#include "solver/support/memory.h"

#include <math.h>
#include <string.h>

Flows flows_create(Network *network)
{
    enum { FIRST_TABLE_SIZE = 64 };
    return (Flows){network, .table = NEW(FlowSlot, FIRST_TABLE_SIZE),
                   .table_size = FIRST_TABLE_SIZE};
}

void flows_clear(Flows *flows)
{
    g_free(flows->items);
    g_free(flows->table);
    g_free(flows->on_link);
    g_free(flows->routes);
    g_clear_pointer(&flows->changed, g_array_unref);
}

static uint32_t hash_of(int from, int to)
{
    return (uint32_t)(((uint64_t)from << 32 | (uint64_t)to) * 0x9E3779B97F4A7C15U >> 32);
}

/* By the hash's high bits, so that a growing table is filled in order. */
static size_t home_of(const Flows *flows, uint32_t hash)
{
    return (size_t)((uint64_t)hash * flows->table_size >> 32);
}

/* GLib's hash table would take several times as long over the tens of millions of look-ups. */
static FlowSlot *slot_of(const Flows *flows, int from, int to)
{
    uint32_t hash = hash_of(from, to);
    for (size_t at = home_of(flows, hash);; at++) {
        FlowSlot *slot = &flows->table[at & (flows->table_size - 1)];
        if (!slot->number || (slot->hash == hash && flows->items[slot->number - 1].from == from &&
                              flows->items[slot->number - 1].to == to))
            return slot;
    }
}

void flows_prefetch(const Flows *flows, int from, int to)
{
    __builtin_prefetch(&flows->table[home_of(flows, hash_of(from, to))]);
}

static void grow_table(Flows *flows)
{
    g_autofree FlowSlot *old = flows->table;
    size_t old_size = flows->table_size;
    flows->table_size *= 2;
    flows->table = NEW(FlowSlot, flows->table_size);
    for (size_t i = 0; i < old_size; i++) {
        if (!old[i].number)
            continue;
        size_t at = home_of(flows, old[i].hash);
        while (flows->table[at].number)
            at = (at + 1) & (flows->table_size - 1);
        flows->table[at] = old[i];
    }
}

static void keep_route(Flows *flows, Route route)
{
    size_t length = flows->routes_length + (size_t)route.length;
    if (length >= flows->routes_room) {
        flows->routes_room = 2 * length + 1;
        flows->routes = memory_resized(flows->routes, flows->routes_room, sizeof *flows->routes);
    }
    for (int hop = 0; hop < route.length; hop++)
        flows->routes[flows->routes_length++] = route.links[hop];
}

static Flow *flow_between(Flows *flows, int from, int to)
{
    FlowSlot *slot = slot_of(flows, from, to);
    if (slot->number)
        return &flows->items[slot->number - 1];
    Route route = network_route(flows->network, from, to);
    *APPEND(flows->items, flows->count) =
        (Flow){from, to, .first_link = flows->routes_length, .length = route.length,
               .latency_s = (float)route.latency_s};
    keep_route(flows, route);
    *slot = (FlowSlot){hash_of(from, to), flows->count};
    if (4 * (size_t)flows->count > 3 * flows->table_size)
        grow_table(flows);
    return &flows->items[flows->count - 1];
}

/* For the links that the network has numbered by now. The spare room saves forked workers a copy.
 */
static void make_room_for_links(Flows *flows)
{
    int count = (int)flows->network->links->len;
    if (count >= flows->link_room) {
        flows->link_room = count + count / 8 + 1;
        flows->on_link =
            memory_resized(flows->on_link, (size_t)flows->link_room, sizeof *flows->on_link);
    }
    memset(flows->on_link + flows->link_count, 0,
           (size_t)(count - flows->link_count) * sizeof *flows->on_link);
    flows->link_count = count;
}

static void load_links(Flows *flows, const Flow *flow, Phase phase, Volume volume, int sign)
{
    for (int hop = 0; hop < flow->length; hop++)
        volume_add(&flows->on_link[flows_route(flows, flow)[hop]][phase], volume, sign);
}

void flows_add(Flows *flows, int from, int to, Phase phase, Extent content, int sign)
{
    enum { TYPICAL_N = 64 };
    Flow *flow = flow_between(flows, from, to);
    volume_add(&flow->volume[phase], (Volume){1, content}, sign);
    flows->messages += sign;
    if (extent_values(content, TYPICAL_N) > extent_values(flow->largest[phase], TYPICAL_N))
        flow->largest[phase] = content;
    if (!flows->changed)
        return;
    make_room_for_links(flows);
    load_links(flows, flow, phase, (Volume){1, content}, sign);
    g_array_append_vals(flows->changed, &(int){(int)(flow - flows->items)}, 1);
}

const Flow *flows_find(const Flows *flows, int from, int to)
{
    return &flows->items[slot_of(flows, from, to)->number - 1];
}

void flows_sum_links(Flows *flows)
{
    make_room_for_links(flows);
    for (const Flow *flow = flows->items; flow < flows->items + flows->count; flow++)
        for (Phase phase = 0; phase < PHASE_COUNT; phase++)
            if (flow->volume[phase].messages != 0)
                load_links(flows, flow, phase, flow->volume[phase], 1);
    flows->changed = g_array_new(false, false, sizeof(int));
}

void flows_take_changes(Flows *flows, bool *by_host)
{
    g_autofree bool *has_changed = NEW(bool, flows->link_count);
    for (guint i = 0; i < flows->changed->len; i++) {
        const Flow *flow = &flows->items[g_array_index(flows->changed, int, i)];
        by_host[flow->from] = by_host[flow->to] = true;
        for (int hop = 0; hop < flow->length; hop++)
            has_changed[flows_route(flows, flow)[hop]] = true;
    }
    g_array_set_size(flows->changed, 0);
    for (const Flow *flow = flows->items; flow < flows->items + flows->count; flow++)
        for (int hop = 0; hop < flow->length; hop++)
            if (has_changed[flows_route(flows, flow)[hop]])
                by_host[flow->from] = by_host[flow->to] = true;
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

/* A shared link's time for all its volume, or minus another link's time for one byte. */
static LevelTimes link_times(const Flows *flows, int number, Phase phase, int first)
{
    const Link *link = network_link(flows->network, number);
    LevelTimes times;
    for (int k = 0; k < LEVELS_AT_ONCE; k++) {
        Payload payload = {1 << (first + k), 1};
        double bytes = link->shared ? volume_bytes(flows->on_link[number][phase], payload) : -1;
        times.s[k] = (float)(bytes / link->bytes_per_s);
    }
    return times;
}

void flows_slowest(const Flows *flows, Phase phase, int first, const bool *wanted,
                   LevelTimes *by_host)
{
    g_autofree LevelTimes *link_s = NEW(LevelTimes, flows->link_count);
    for (int link = 0; !wanted && link < flows->link_count; link++)
        link_s[link] = link_times(flows, link, phase, first);
    for (int i = 0; i < flows->count; i++) {
        const Flow *flow = &flows->items[i];
        if (flow->volume[phase].messages == 0 ||
            (wanted && !wanted[flow->from] && !wanted[flow->to]))
            continue;
        LevelTimes busiest = {{0}};
        float slowest = 0;
        for (int hop = 0; hop < flow->length; hop++) {
            int link = flows_route(flows, flow)[hop];
            if (wanted && link_s[link].s[0] == 0)
                link_s[link] = link_times(flows, link, phase, first);
            for (int k = 0; k < LEVELS_AT_ONCE; k++)
                busiest.s[k] = MAX(busiest.s[k], link_s[link].s[k]);
            slowest = MAX(slowest, -link_s[link].s[0]);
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
