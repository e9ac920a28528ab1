#include "sim/engines/folded/window.h"

#include "solver/support/memory.h"

#include <math.h>

/* Numbers keys in order of appearance; `is_new` says whether this one just appeared. */
static int number_of(GHashTable *numbers, int key, bool *is_new)
{
    *is_new = !g_hash_table_contains(numbers, GINT_TO_POINTER(key));
    if (*is_new)
        g_hash_table_insert(numbers, GINT_TO_POINTER(key),
                            GUINT_TO_POINTER(g_hash_table_size(numbers)));
    return GPOINTER_TO_INT(g_hash_table_lookup(numbers, GINT_TO_POINTER(key)));
}

typedef struct {
    Window *window;
    const Allocation *allocation;
    const Layout *layout;
    const bool *chosen;
    GHashTable *numbers, *link_numbers;
    Rank *near; /* ascending: the ranks on chosen hosts, and their neighbours */
    int near_count;
    int own_links; /* the first links, which the chosen hosts' messages cross */
} Builder;

static int add_rank(const Builder *builder, Rank rank)
{
    bool is_new = false;
    int number = number_of(builder->numbers, rank, &is_new);
    if (is_new) {
        WindowRank added = {.host = allocation_rank_host(builder->allocation, rank)};
        layout_cells(builder->layout, rank, &added.cells);
        for (int phase = 0; phase < PHASE_COUNT; phase++)
            added.messages[phase] = g_array_new(false, false, sizeof(int));
        g_array_append_val(builder->window->ranks, added);
    }
    return number;
}

static void add_route(const Builder *builder, const Flow *flow, WindowMessage *message)
{
    Window *window = builder->window;
    message->latency_s = flow->latency_s;
    message->bytes_per_s = HUGE_VAL;
    message->first_crossing = (int)window->crossings->len;
    for (int hop = 0; hop < flow->length; hop++) {
        WindowLink crossed = {.link = flows_route(window->flows, flow)[hop]};
        const Link *link = network_link(window->flows->network, crossed.link);
        message->bytes_per_s = fmin(message->bytes_per_s, link->bytes_per_s);
        if (!link->shared)
            continue;
        bool is_new = false;
        int number = number_of(builder->link_numbers, crossed.link, &is_new);
        if (is_new)
            g_array_append_val(window->links, crossed);
        volume_add(&g_array_index(window->links, WindowLink, number).inside[message->phase],
                   (Volume){1, message->content}, 1);
        g_array_append_val(window->crossings, number);
    }
    message->end_crossing = (int)window->crossings->len;
}

static void add_message(const Builder *builder, Rank from, Rank to, Phase phase, Extent content)
{
    Window *window = builder->window;
    WindowMessage message = {.phase = phase, .content = content};
    message.from = add_rank(builder, from);
    message.to = add_rank(builder, to);
    WindowRank *sender = &g_array_index(window->ranks, WindowRank, message.from);
    WindowRank *receiver = &g_array_index(window->ranks, WindowRank, message.to);
    add_route(builder, flows_find(window->flows, sender->host, receiver->host), &message);
    int index = (int)window->messages->len;
    g_array_append_val(sender->messages[phase], index);
    g_array_append_val(receiver->messages[phase], index);
    sender->sends[phase] = true;
    g_array_append_val(window->messages, message);
}

typedef bool MessageFilter(const Builder *builder, Rank from, Rank to);

static bool touches_chosen_host(const Builder *builder, Rank from, Rank to)
{
    return builder->chosen[allocation_rank_host(builder->allocation, from)] ||
           builder->chosen[allocation_rank_host(builder->allocation, to)];
}

/* As mere load, these would always be in flight together with the chosen hosts' messages, which
 * makes a small window up to 10% too slow. */
static bool competes_nearby(const Builder *builder, Rank from, Rank to)
{
    if (touches_chosen_host(builder, from, to) ||
        sorted_find(builder->near, builder->near_count, from) < 0 ||
        sorted_find(builder->near, builder->near_count, to) < 0)
        return false;
    const Flows *flows = builder->window->flows;
    const Flow *flow = flows_find(flows, allocation_rank_host(builder->allocation, from),
                                  allocation_rank_host(builder->allocation, to));
    for (int hop = 0; hop < flow->length; hop++) {
        void *number = NULL;
        if (g_hash_table_lookup_extended(builder->link_numbers,
                                         GINT_TO_POINTER(flows_route(flows, flow)[hop]), NULL,
                                         &number) &&
            GPOINTER_TO_INT(number) < builder->own_links)
            return true;
    }
    return false;
}

static void add_messages(const Builder *builder, MessageFilter *is_wanted)
{
    RankTraffic plan = {0};
    for (const Rank *rank = builder->near; rank < builder->near + builder->near_count; rank++) {
        plan_traffic(builder->layout, *rank, &plan);
        for (int i = 0; i < plan.count; i++) {
            const PeerTraffic *with = &plan.peers[i];
            if (is_wanted(builder, *rank, with->peer))
                add_message(builder, *rank, with->peer, PHASE_SHARES, with->shares);
            if (!extent_is_empty(with->totals) && is_wanted(builder, with->peer, *rank))
                add_message(builder, with->peer, *rank, PHASE_TOTALS, with->totals);
        }
    }
    plan_traffic_clear(&plan);
}

Window window_create(const Flows *flows, const Allocation *allocation, const Layout *layout,
                     const bool *chosen)
{
    Window window = {flows, g_array_new(false, false, sizeof(WindowRank)),
                     g_array_new(false, false, sizeof(WindowMessage)),
                     g_array_new(false, false, sizeof(WindowLink)),
                     .crossings = g_array_new(false, false, sizeof(int))};
    g_autoptr(GHashTable) link_numbers = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) numbers = g_hash_table_new(NULL, NULL);
    Builder builder = {&window, allocation, layout, chosen, numbers, .link_numbers = link_numbers};
    g_autoptr(GArray) inner_cells = g_array_new(false, false, sizeof(CellId));
    for (int i = 0; i < layout->team.count; i++)
        if (chosen[allocation_rank_host(allocation, layout->team.ranks[i])]) {
            add_rank(&builder, layout->team.ranks[i]);
            g_array_append_vals(inner_cells, layout->cells + layout->first_cell[i],
                                (guint)(layout->first_cell[i + 1] - layout->first_cell[i]));
        }
    window.own_ranks = (int)window.ranks->len;
    builder.near = layout_ranks_around(layout, &g_array_index(inner_cells, CellId, 0),
                                       (int)inner_cells->len, &builder.near_count);
    add_messages(&builder, touches_chosen_host);
    builder.own_links = (int)window.links->len;
    add_messages(&builder, competes_nearby);
    g_free(builder.near);
    return window;
}

void window_clear(Window *window)
{
    for (guint i = 0; i < window->ranks->len; i++)
        for (int phase = 0; phase < PHASE_COUNT; phase++)
            g_array_unref(g_array_index(window->ranks, WindowRank, i).messages[phase]);
    g_array_unref(window->ranks);
    g_array_unref(window->messages);
    g_array_unref(window->links);
    g_array_unref(window->crossings);
}

double window_busiest_s(const Window *window, Payload payload)
{
    double busiest_s = 0;
    for (guint i = 0; i < window->links->len; i++)
        busiest_s = fmax(
            busiest_s,
            flows_busy_s(window->flows, g_array_index(window->links, WindowLink, i).link, payload));
    return busiest_s;
}

double window_copies(const Window *window, int link, Phase phase, Payload payload)
{
    const WindowLink *crossed = &g_array_index(window->links, WindowLink, link);
    Volume inside = crossed->inside[phase];
    Volume all = window->flows->on_link[crossed->link][phase];
    return fmin((double)all.messages / inside.messages,
                volume_bytes(all, payload) / volume_bytes(inside, payload));
}

#define DIGEST(checksum, value) g_checksum_update(checksum, (const guchar *)&(value), sizeof(value))

void window_digest(const Window *window, GChecksum *checksum)
{
    for (guint i = 0; i < window->ranks->len; i++) {
        DIGEST(checksum, g_array_index(window->ranks, WindowRank, i).host);
        DIGEST(checksum, g_array_index(window->ranks, WindowRank, i).cells);
    }
    /* The hosts of its ends settle a message's route. */
    for (int i = 0; i < (int)window->messages->len; i++) {
        const WindowMessage *message = window_message(window, i);
        DIGEST(checksum, message->from);
        DIGEST(checksum, message->to);
        DIGEST(checksum, message->phase);
        DIGEST(checksum, message->content);
    }
    for (guint i = 0; i < window->links->len; i++)
        DIGEST(checksum, window->flows->on_link[g_array_index(window->links, WindowLink, i).link]);
}
