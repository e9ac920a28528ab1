#include "sim/engines/folded/replay.h"

#include "sim/engines/folded/fairness.h"
#include "sim/workload/workload.h"
#include "solver/support/memory.h"

#include <math.h>

enum { RANK_POSTS, MESSAGE_LEAVES, MESSAGE_ARRIVES };

/* Rates are recomputed this often in the time of a superstep's computing and its busiest link. It
 * comes out too slow by about one such interval. Doing it at every change is what makes SMPI slow.
 */
enum { REBALANCES_PER_SUPERSTEP = 400 };

typedef struct {
    int superstep;
    Phase phase;
    guint awaited;
} RankState;

typedef struct {
    bool half_posted;
    Payload payload;
} MessageState;

typedef struct {
    const Window *window;
    const Machine *machine;
    const Superstep *supersteps;
    int superstep_count;
    RankState *ranks;
    MessageState *messages;
    Fairness fairness;
    Heap events;
    double rebalance_delay_s[MOST_REFINEMENTS + 1][MOST_COMPONENTS + 1];
    double rebalance_s;
    ReplayTimes times;
} Replay;

/* Takes a rank from the start of its present phase to its next posting, or to the end. */
static void proceed(Replay *replay, int rank, double now_s)
{
    const WindowRank *about = &g_array_index(replay->window->ranks, WindowRank, rank);
    RankState *state = &replay->ranks[rank];
    for (; state->superstep < replay->superstep_count;
         state->superstep++, state->phase = PHASE_SHARES) {
        const Superstep *superstep = &replay->supersteps[state->superstep];
        if (state->phase == PHASE_SHARES)
            now_s += about->cells * workload_seconds(replay->machine, about->host, superstep->work);
        for (; superstep->payload.n > 0 && state->phase < PHASE_COUNT; state->phase++) {
            state->awaited = about->messages[state->phase]->len;
            if (state->awaited == 0)
                continue;
            double latency_s =
                about->sends[state->phase] ? replay->window->flows->network->message_latency_s : 0;
            heap_push(&replay->events, (HeapItem){now_s + latency_s, RANK_POSTS, rank});
            return;
        }
    }
    replay->times.last_s = fmax(replay->times.last_s, now_s);
    if (rank < replay->window->own_ranks)
        replay->times.first_s = fmin(replay->times.first_s, now_s);
}

static void post(Replay *replay, int rank, double now_s)
{
    const RankState *state = &replay->ranks[rank];
    const GArray *own =
        g_array_index(replay->window->ranks, WindowRank, rank).messages[state->phase];
    Payload payload = replay->supersteps[state->superstep].payload;
    for (guint i = 0; i < own->len; i++) {
        int index = g_array_index(own, int, i);
        replay->messages[index] = (MessageState){!replay->messages[index].half_posted, payload};
        if (replay->messages[index].half_posted)
            continue;
        const WindowMessage *about = window_message(replay->window, index);
        HeapItem event = {now_s + about->latency_s, MESSAGE_LEAVES, index};
        if (about->first_crossing == about->end_crossing)
            event = (HeapItem){event.key + volume_bytes((Volume){1, about->content}, payload) /
                                               about->bytes_per_s,
                               MESSAGE_ARRIVES, index};
        heap_push(&replay->events, event);
    }
}

static void arrive(Replay *replay, int index, double now_s)
{
    const WindowMessage *about = window_message(replay->window, index);
    const int ends[] = {about->from, about->to};
    for (int i = 0; i < 2; i++)
        if (--replay->ranks[ends[i]].awaited == 0) {
            replay->ranks[ends[i]].phase++;
            proceed(replay, ends[i], now_s);
        }
}

static double *rebalance_delay_s(Replay *replay, Payload payload)
{
    return &replay->rebalance_delay_s[__builtin_ctz((unsigned)payload.n)][payload.components];
}

static void note_change(Replay *replay, int message, double now_s)
{
    double delay_s = *rebalance_delay_s(replay, replay->messages[message].payload);
    replay->rebalance_s = MIN(replay->rebalance_s, now_s + delay_s);
}

static void set_rebalance_delays(Replay *replay)
{
    const WindowRank *first = &g_array_index(replay->window->ranks, WindowRank, 0);
    for (int i = 0; i < replay->superstep_count; i++) {
        const Superstep *superstep = &replay->supersteps[i];
        double *delay_s =
            superstep->payload.n > 0 ? rebalance_delay_s(replay, superstep->payload) : NULL;
        if (delay_s && *delay_s == 0)
            *delay_s =
                (window_busiest_s(replay->window, superstep->payload) +
                 first->cells * workload_seconds(replay->machine, first->host, superstep->work)) /
                REBALANCES_PER_SUPERSTEP;
    }
}

static void take_next_step(Replay *replay)
{
    double arrival_s = heap_lowest_key(&replay->fairness.arrivals);
    if (replay->rebalance_s < MIN(arrival_s, heap_lowest_key(&replay->events))) {
        fairness_rebalance(&replay->fairness, replay->rebalance_s);
        replay->rebalance_s = HUGE_VAL;
    } else if (arrival_s < heap_lowest_key(&replay->events)) {
        int message = fairness_finish(&replay->fairness);
        note_change(replay, message, arrival_s);
        arrive(replay, message, arrival_s);
    } else {
        HeapItem event = heap_pop(&replay->events);
        if (event.tag == RANK_POSTS) {
            post(replay, event.index, event.key);
        } else if (event.tag == MESSAGE_ARRIVES) {
            arrive(replay, event.index, event.key);
        } else {
            fairness_start(&replay->fairness, event.index, replay->messages[event.index].payload,
                           event.key);
            note_change(replay, event.index, event.key);
        }
    }
}

ReplayTimes replay_run(const Window *window, const Machine *machine, const Superstep *supersteps,
                       int count)
{
    g_autofree RankState *ranks = NEW(RankState, window->ranks->len);
    g_autofree MessageState *messages = NEW(MessageState, window->messages->len);
    Replay replay = {window,
                     machine,
                     supersteps,
                     count,
                     ranks,
                     messages,
                     fairness_create(window),
                     .rebalance_s = HUGE_VAL,
                     .times.first_s = HUGE_VAL};
    set_rebalance_delays(&replay);
    for (guint rank = 0; rank < window->ranks->len; rank++)
        proceed(&replay, (int)rank, 0);
    while (replay.events.count > 0 || replay.fairness.arrivals.count > 0)
        take_next_step(&replay);
    fairness_clear(&replay.fairness);
    g_free(replay.events.items);
    return replay.times;
}
