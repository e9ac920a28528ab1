#include "sim/engines/folded/fairness.h"

#include "solver/support/memory.h"

#include <math.h>

struct SharedTransfer {
    double weight, bytes_per_s;
    double bytes_left, since_s;
    bool is_new;  /* its rate is a guess, which the first rebalancing takes back */
    double level; /* the rate for each unit of weight that its tightest link offers */
    int tightest;
};

struct SharedLink {
    double bytes_per_s, weight;
    double spare_bytes_per_s, unsettled_weight, lowest_level; /* while rebalancing */
};

Fairness fairness_create(const Window *window)
{
    Fairness fairness = {window,
                         NEW(SharedTransfer, window->messages->len),
                         NEW(SharedLink, window->links->len),
                         NEW(double, window->crossings->len),
                         {0},
                         NEW(int, window->messages->len)};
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
    g_free(fairness->weights);
    g_free(fairness->arrivals.items);
    g_free(fairness->unsettled);
}

static int link_at(const Fairness *fairness, int crossing)
{
    return g_array_index(fairness->window->crossings, int, crossing);
}

void fairness_start(Fairness *fairness, int message, Payload payload, double now_s)
{
    const WindowMessage *about = window_message(fairness->window, message);
    SharedTransfer *transfer = &fairness->transfers[message];
    transfer->weight = about->latency_s > 0 ? 1 / about->latency_s : 1;
    transfer->bytes_per_s = about->bytes_per_s;
    for (int at = about->first_crossing; at < about->end_crossing; at++) {
        SharedLink *link = &fairness->links[link_at(fairness, at)];
        fairness->weights[at] =
            transfer->weight *
            window_copies(fairness->window, link_at(fairness, at), about->phase, payload);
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
    const WindowMessage *about = window_message(fairness->window, message);
    for (int at = about->first_crossing; at < about->end_crossing; at++)
        fairness->links[link_at(fairness, at)].weight -= fairness->weights[at];
    return message;
}

static void find_tightest_links(const Fairness *fairness, int count)
{
    for (int i = 0; i < count; i++) {
        const WindowMessage *about = window_message(fairness->window, fairness->unsettled[i]);
        SharedTransfer *transfer = &fairness->transfers[fairness->unsettled[i]];
        transfer->level = about->bytes_per_s / transfer->weight;
        transfer->tightest = -1;
        for (int at = about->first_crossing; at < about->end_crossing; at++) {
            SharedLink *link = &fairness->links[link_at(fairness, at)];
            double level =
                link->spare_bytes_per_s / MAX(link->unsettled_weight, fairness->weights[at]);
            transfer->tightest =
                level < transfer->level ? link_at(fairness, at) : transfer->tightest;
            transfer->level = MIN(transfer->level, level);
            link->lowest_level = HUGE_VAL;
        }
    }
    for (int i = 0; i < count; i++) {
        const WindowMessage *about = window_message(fairness->window, fairness->unsettled[i]);
        for (int at = about->first_crossing; at < about->end_crossing; at++) {
            SharedLink *link = &fairness->links[link_at(fairness, at)];
            link->lowest_level =
                MIN(link->lowest_level, fairness->transfers[fairness->unsettled[i]].level);
        }
    }
}

/* A link's level is final once none of its messages is held much lower elsewhere. Returns how many
 * messages are left. */
static int settle_bottlenecks(Fairness *fairness, int count, double now_s)
{
    const double near_enough = 0.98;
    int left = 0;
    for (int i = 0; i < count; i++) {
        int message = fairness->unsettled[i];
        SharedTransfer *transfer = &fairness->transfers[message];
        if (transfer->tightest >= 0 &&
            fairness->links[transfer->tightest].lowest_level < near_enough * transfer->level) {
            fairness->unsettled[left++] = message;
            continue;
        }
        const WindowMessage *about = window_message(fairness->window, message);
        for (int at = about->first_crossing; at < about->end_crossing; at++) {
            SharedLink *link = &fairness->links[link_at(fairness, at)];
            link->unsettled_weight -= fairness->weights[at];
            link->spare_bytes_per_s =
                MAX(link->spare_bytes_per_s - transfer->level * fairness->weights[at],
                    1e-12 * link->bytes_per_s);
        }
        transfer->bytes_per_s = transfer->level * transfer->weight;
        double arrival_s = transfer->since_s + transfer->bytes_left / transfer->bytes_per_s;
        heap_push(&fairness->arrivals, (HeapItem){MAX(now_s, arrival_s), .index = message});
    }
    return left;
}

void fairness_rebalance(Fairness *fairness, double now_s)
{
    int count = fairness->arrivals.count;
    for (int i = 0; i < count; i++) {
        HeapItem arrival = fairness->arrivals.items[i];
        SharedTransfer *transfer = &fairness->transfers[arrival.index];
        if (!transfer->is_new) {
            transfer->bytes_left = (arrival.key - now_s) * transfer->bytes_per_s;
            transfer->since_s = now_s;
        }
        transfer->is_new = false;
        fairness->unsettled[i] = arrival.index;
        const WindowMessage *about = window_message(fairness->window, arrival.index);
        for (int at = about->first_crossing; at < about->end_crossing; at++) {
            SharedLink *link = &fairness->links[link_at(fairness, at)];
            link->spare_bytes_per_s = link->bytes_per_s;
            link->unsettled_weight = link->weight;
        }
    }
    fairness->arrivals.count = 0;
    while (count > 0) {
        find_tightest_links(fairness, count);
        count = settle_bottlenecks(fairness, count, now_s);
    }
}
