#include "sim/engines/folded/fairness.h"

#include "solver/support/memory.h"

#include <math.h>

struct Flight {
    double weight, bytes_per_s;
    double bytes_left, since_s;
    bool is_new;  /* its rate is a guess, which the first rebalancing takes back */
    double level; /* the rate for each unit of weight that its tightest link offers */
    int tightest;
};

struct Lane {
    double bytes_per_s, weight;
    double spare_bytes_per_s, unsettled_weight, lowest_level; /* while rebalancing */
};

Fairness fairness_create(const Window *window)
{
    Fairness fairness = {window,
                         NEW(Flight, window->messages->len),
                         NEW(Lane, window->links->len),
                         NEW(double, window->crossings->len),
                         {0},
                         NEW(int, window->messages->len)};
    for (guint i = 0; i < window->links->len; i++)
        fairness.lanes[i].bytes_per_s =
            network_link(window->flows->network, g_array_index(window->links, WindowLink, i).link)
                ->bytes_per_s;
    return fairness;
}

void fairness_clear(Fairness *fairness)
{
    g_free(fairness->flights);
    g_free(fairness->lanes);
    g_free(fairness->loads);
    g_free(fairness->landings.items);
    g_free(fairness->unsettled);
}

static int link_at(const Fairness *fairness, int crossing)
{
    return g_array_index(fairness->window->crossings, int, crossing);
}

void fairness_launch(Fairness *fairness, int message, int n, double now_s)
{
    const WindowMessage *about = window_message(fairness->window, message);
    Flight *flight = &fairness->flights[message];
    flight->weight = about->latency_s > 0 ? 1 / about->latency_s : 1;
    flight->bytes_per_s = about->bytes_per_s;
    for (int at = about->first_crossing; at < about->end_crossing; at++) {
        Lane *lane = &fairness->lanes[link_at(fairness, at)];
        fairness->loads[at] =
            flight->weight *
            window_copies(fairness->window, link_at(fairness, at), about->phase, n);
        lane->weight = MAX(lane->weight, 0) + fairness->loads[at];
        flight->bytes_per_s =
            MIN(flight->bytes_per_s, flight->weight * lane->bytes_per_s / lane->weight);
    }
    flight->bytes_left = load_bytes((Load){1, about->content}, n);
    flight->since_s = now_s;
    flight->is_new = true;
    heap_push(&fairness->landings,
              (HeapItem){now_s + flight->bytes_left / flight->bytes_per_s, .index = message});
}

int fairness_land(Fairness *fairness)
{
    int message = heap_pop(&fairness->landings).index;
    const WindowMessage *about = window_message(fairness->window, message);
    for (int at = about->first_crossing; at < about->end_crossing; at++)
        fairness->lanes[link_at(fairness, at)].weight -= fairness->loads[at];
    return message;
}

static void find_tightest_links(const Fairness *fairness, int count)
{
    for (int i = 0; i < count; i++) {
        const WindowMessage *about = window_message(fairness->window, fairness->unsettled[i]);
        Flight *flight = &fairness->flights[fairness->unsettled[i]];
        flight->level = about->bytes_per_s / flight->weight;
        flight->tightest = -1;
        for (int at = about->first_crossing; at < about->end_crossing; at++) {
            Lane *lane = &fairness->lanes[link_at(fairness, at)];
            double level =
                lane->spare_bytes_per_s / MAX(lane->unsettled_weight, fairness->loads[at]);
            flight->tightest = level < flight->level ? link_at(fairness, at) : flight->tightest;
            flight->level = MIN(flight->level, level);
            lane->lowest_level = HUGE_VAL;
        }
    }
    for (int i = 0; i < count; i++) {
        const WindowMessage *about = window_message(fairness->window, fairness->unsettled[i]);
        for (int at = about->first_crossing; at < about->end_crossing; at++) {
            Lane *lane = &fairness->lanes[link_at(fairness, at)];
            lane->lowest_level =
                MIN(lane->lowest_level, fairness->flights[fairness->unsettled[i]].level);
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
        Flight *flight = &fairness->flights[message];
        if (flight->tightest >= 0 &&
            fairness->lanes[flight->tightest].lowest_level < near_enough * flight->level) {
            fairness->unsettled[left++] = message;
            continue;
        }
        const WindowMessage *about = window_message(fairness->window, message);
        for (int at = about->first_crossing; at < about->end_crossing; at++) {
            Lane *lane = &fairness->lanes[link_at(fairness, at)];
            lane->unsettled_weight -= fairness->loads[at];
            lane->spare_bytes_per_s =
                MAX(lane->spare_bytes_per_s - flight->level * fairness->loads[at],
                    1e-12 * lane->bytes_per_s);
        }
        flight->bytes_per_s = flight->level * flight->weight;
        double landing_s = flight->since_s + flight->bytes_left / flight->bytes_per_s;
        heap_push(&fairness->landings, (HeapItem){MAX(now_s, landing_s), .index = message});
    }
    return left;
}

void fairness_rebalance(Fairness *fairness, double now_s)
{
    int count = fairness->landings.count;
    for (int i = 0; i < count; i++) {
        HeapItem landing = fairness->landings.items[i];
        Flight *flight = &fairness->flights[landing.index];
        if (!flight->is_new) {
            flight->bytes_left = (landing.key - now_s) * flight->bytes_per_s;
            flight->since_s = now_s;
        }
        flight->is_new = false;
        fairness->unsettled[i] = landing.index;
        const WindowMessage *about = window_message(fairness->window, landing.index);
        for (int at = about->first_crossing; at < about->end_crossing; at++) {
            Lane *lane = &fairness->lanes[link_at(fairness, at)];
            lane->spare_bytes_per_s = lane->bytes_per_s;
            lane->unsettled_weight = lane->weight;
        }
    }
    fairness->landings.count = 0;
    while (count > 0) {
        find_tightest_links(fairness, count);
        count = settle_bottlenecks(fairness, count, now_s);
    }
}
