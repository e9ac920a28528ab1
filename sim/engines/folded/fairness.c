#include "sim/engines/folded/fairness.h"

#include "solver/support/memory.h"

#include <float.h>
#include <math.h>

struct SharedTransfer {
    double weight, bytes_per_s;
    double bytes_left, since_s;
    bool is_new;  /* its rate is a guess, which the first rebalancing takes back */
    double level; /* the rate for each unit of weight that its tightest link offers */
    int tightest;
    int first_crossing, end_crossing; /* as in its message */
    double alone;                     /* the level that it would have on empty links */
};

struct SharedLink {
    double bytes_per_s, weight;
    double spare_bytes_per_s, unsettled_weight; /* while rebalancing */
};

/* window_copies for the payload that last crossed a link in a phase. */
struct LinkCopies {
    Payload payload;
    double copies;
};

/* What a link offers each unit of unsettled weight, and the least that one of its messages gets. */
struct LinkLevels {
    double offered, lowest;
};

static SharedTransfer transfer_of(const WindowMessage *about)
{
    double weight = about->latency_s > 0 ? 1 / about->latency_s : 1;
    return (SharedTransfer){weight, .first_crossing = about->first_crossing,
                            .end_crossing = about->end_crossing,
                            .alone = about->bytes_per_s / weight};
}

Fairness fairness_create(const Window *window)
{
    Fairness fairness = {window,
                         NEW(SharedTransfer, window->messages->len),
                         NEW(SharedLink, window->links->len),
                         NEW(LinkLevels, window->links->len),
                         NEW(LinkCopies, PHASE_COUNT * window->links->len),
                         NEW(double, window->crossings->len),
                         {0},
                         NEW(int, window->messages->len),
                         NEW(uint64_t, window->messages->len / 64 + 1)};
    for (int i = 0; i < (int)window->messages->len; i++)
        fairness.transfers[i] = transfer_of(window_message(window, i));
    for (guint i = 0; i < window->links->len; i++)
        fairness.links[i].bytes_per_s =
            network_link(window->flows->network, g_array_index(window->links, WindowLink, i).link)
                ->bytes_per_s;
    return fairness;
}

void fairness_clear(Fairness *fairness)
{
    g_free(fairness->transfers);
    g_free(fairness->links);
    g_free(fairness->levels);
    g_free(fairness->copies);
    g_free(fairness->weights);
    g_free(fairness->arrivals.items);
    g_free(fairness->unsettled);
    g_free(fairness->marks);
}

static int link_at(const Fairness *fairness, int crossing)
{
    return g_array_index(fairness->window->crossings, int, crossing);
}

static double copies_on(const Fairness *fairness, int link, Phase phase, Payload payload)
{
    LinkCopies *known = &fairness->copies[PHASE_COUNT * link + (int)phase];
    if (known->payload.n != payload.n || known->payload.components != payload.components)
        *known = (LinkCopies){payload, window_copies(fairness->window, link, phase, payload)};
    return known->copies;
}

void fairness_start(Fairness *fairness, int message, Payload payload, double now_s)
{
    const WindowMessage *about = window_message(fairness->window, message);
    SharedTransfer *transfer = &fairness->transfers[message];
    transfer->bytes_per_s = about->bytes_per_s;
    for (int at = about->first_crossing; at < about->end_crossing; at++) {
        SharedLink *link = &fairness->links[link_at(fairness, at)];
        fairness->weights[at] =
            transfer->weight * copies_on(fairness, link_at(fairness, at), about->phase, payload);
        link->weight = MAX(link->weight, 0) + fairness->weights[at];
        transfer->bytes_per_s =
            MIN(transfer->bytes_per_s, transfer->weight * link->bytes_per_s / link->weight);
    }
    transfer->bytes_left = volume_bytes((Volume){1, about->content}, payload);
    transfer->since_s = now_s;
    transfer->is_new = true;
    heap_push(&fairness->arrivals,
              (HeapItem){now_s + transfer->bytes_left / transfer->bytes_per_s, .index = message});
}

int fairness_finish(Fairness *fairness)
{
    int message = heap_pop(&fairness->arrivals).index;
    const SharedTransfer *transfer = &fairness->transfers[message];
    for (int at = transfer->first_crossing; at < transfer->end_crossing; at++)
        fairness->links[link_at(fairness, at)].weight -= fairness->weights[at];
    return message;
}

static inline void set_level(const Fairness *fairness, int number, bool is_first_round)
{
    SharedLink *link = &fairness->links[number];
    if (is_first_round) {
        link->spare_bytes_per_s = link->bytes_per_s;
        link->unsettled_weight = link->weight;
    }
    fairness->levels[number] =
        (LinkLevels){link->spare_bytes_per_s / MAX(link->unsettled_weight, DBL_MIN), HUGE_VAL};
}

/* Of the links that the unsettled messages cross, or of all if that is less work. */
static void set_levels(const Fairness *fairness, int count, bool is_first_round)
{
    const Window *window = fairness->window;
    int links = (int)window->links->len;
    if ((double)count * window->crossings->len / window->messages->len > links) {
        for (int link = 0; link < links; link++)
            set_level(fairness, link, is_first_round);
        return;
    }
    for (int i = 0; i < count; i++) {
        const SharedTransfer *transfer = &fairness->transfers[fairness->unsettled[i]];
        for (int at = transfer->first_crossing; at < transfer->end_crossing; at++)
            set_level(fairness, link_at(fairness, at), is_first_round);
    }
}

static void find_tightest_links(const Fairness *fairness, int count)
{
    const int *crossings = &g_array_index(fairness->window->crossings, int, 0);
    LinkLevels *levels = fairness->levels;
    for (int i = 0; i < count; i++) {
        SharedTransfer *transfer = &fairness->transfers[fairness->unsettled[i]];
        const int *first = crossings + transfer->first_crossing;
        const int *end = crossings + transfer->end_crossing;
        double level = transfer->alone;
        for (const int *link = first; link < end; link++)
            level = MIN(level, levels[*link].offered);
        int tightest = -1;
        for (const int *link = end; link-- > first;) {
            levels[*link].lowest = MIN(levels[*link].lowest, level);
            tightest = levels[*link].offered > level ? tightest : *link;
        }
        transfer->level = level;
        transfer->tightest = level < transfer->alone ? tightest : -1;
    }
}

/* A link's level is final once none of its messages is held much lower elsewhere. */
static bool is_settled(const Fairness *fairness, const SharedTransfer *transfer)
{
    const double near_enough = 0.98;
    return transfer->tightest < 0 ||
           fairness->levels[transfer->tightest].lowest >= near_enough * transfer->level;
}

static void take_share(const Fairness *fairness, const SharedTransfer *transfer)
{
    const int *crossings = &g_array_index(fairness->window->crossings, int, 0);
    double level = transfer->level;
    for (int at = transfer->first_crossing; at < transfer->end_crossing; at++) {
        SharedLink *link = &fairness->links[crossings[at]];
        double weight = fairness->weights[at];
        link->unsettled_weight -= weight;
        link->spare_bytes_per_s =
            MAX(link->spare_bytes_per_s - level * weight, 1e-12 * link->bytes_per_s);
    }
}

/* Returns how many messages are left. */
static int settle_bottlenecks(Fairness *fairness, int count, double now_s)
{
    bool is_last_round = true;
    for (int i = 0; i < count && is_last_round; i++)
        is_last_round = is_settled(fairness, &fairness->transfers[fairness->unsettled[i]]);
    int left = 0;
    for (int i = 0; i < count; i++) {
        int message = fairness->unsettled[i];
        SharedTransfer *transfer = &fairness->transfers[message];
        if (!is_settled(fairness, transfer)) {
            fairness->unsettled[left++] = message;
            continue;
        }
        if (!is_last_round)
            take_share(fairness, transfer);
        transfer->bytes_per_s = transfer->level * transfer->weight;
        double arrival_s = transfer->since_s + transfer->bytes_left / transfer->bytes_per_s;
        heap_push(&fairness->arrivals, (HeapItem){MAX(now_s, arrival_s), .index = message});
    }
    return left;
}

/* Takes all messages out of `arrivals`, and lists them as they lie in memory. */
static int unsettle_all(Fairness *fairness, double now_s)
{
    for (int i = 0; i < fairness->arrivals.count; i++) {
        HeapItem arrival = fairness->arrivals.items[i];
        SharedTransfer *transfer = &fairness->transfers[arrival.index];
        if (!transfer->is_new) {
            transfer->bytes_left = (arrival.key - now_s) * transfer->bytes_per_s;
            transfer->since_s = now_s;
        }
        transfer->is_new = false;
        fairness->marks[arrival.index / 64] |= (uint64_t)1 << arrival.index % 64;
    }
    int count = 0;
    for (int word = 0; count < fairness->arrivals.count; word++)
        for (uint64_t *left = &fairness->marks[word]; *left; *left &= *left - 1)
            fairness->unsettled[count++] = 64 * word + __builtin_ctzll(*left);
    fairness->arrivals.count = 0;
    return count;
}

void fairness_rebalance(Fairness *fairness, double now_s)
{
    int count = unsettle_all(fairness, now_s);
    for (bool is_first_round = true; count > 0; is_first_round = false) {
        set_levels(fairness, count, is_first_round);
        find_tightest_links(fairness, count);
        count = settle_bottlenecks(fairness, count, now_s);
    }
}
