#include "sim/engines/actors/interrupter.h"

#include "sim/engines/actors/world.h"

#include <math.h>
#include <simgrid/engine.h>

struct Interrupter {
    Execution *execution;
    Matching *matching;
    Blocking *blocking;
    int ranks, busy;
    VictimsActor *actor_of;
    Blocking *timer;
    int armed_stage;
    double loss_s; /* on the history's clock; infinite if none is to come */
    int exchange;  /* at which all busy ranks have stopped, or 0 */
    int stopped, regrouped;
    int cycles; /* the fewest of a healthy rank */
    int meetings;
};

Interrupter *interrupter_create(Execution *execution, Matching *matching, Blocking *blocking,
                                int ranks, VictimsActor *actor_of)
{
    return g_memdup2(&(Interrupter){execution, matching, blocking, ranks, ranks, actor_of,
                                    blocking_create(1), .loss_s = HUGE_VAL},
                     sizeof(Interrupter));
}

void interrupter_free(Interrupter *interrupter)
{
    if (interrupter)
        blocking_free(interrupter->timer);
    g_free(interrupter);
}

static double clock_at(const Interrupter *interrupter, double time_s)
{
    return history_clock_s(&interrupter->execution->history, time_s);
}

static void sleep_until(const Interrupter *interrupter, double time_s)
{
    blocking_sleep_until(interrupter->timer, 0, clock_at(interrupter, time_s));
}

static int by_time(const void *left, const void *right)
{
    double a = ((const Victim *)left)->at_s;
    double b = ((const Victim *)right)->at_s;
    return (a > b) - (a < b);
}

static void strike(Interrupter *interrupter)
{
    Execution *execution = interrupter->execution;
    const FaultResponse *response =
        execution_interrupt(execution, interrupter->loss_s, interrupter->exchange);
    g_array_sort(response->victims, by_time);
    for (guint i = 0; i < response->victims->len; i++) {
        const Victim *victim = &g_array_index(response->victims, Victim, i);
        sleep_until(interrupter, victim->at_s);
        matching_halt(interrupter->matching, interrupter->actor_of(victim));
    }
    sleep_until(interrupter, response->known_s);
    interrupter->cycles = G_MAXINT;
    matching_revoke(interrupter->matching);
    while (interrupter->regrouped < interrupter->busy)
        blocking_wait(interrupter->timer, 0);

    execution_regroup(execution, interrupter->cycles == G_MAXINT ? execution->reviewed.cycles
                                                                 : interrupter->cycles);
    interrupter->loss_s = response->incident ? execution->next_loss_s : HUGE_VAL;
    interrupter->exchange = interrupter->stopped = interrupter->regrouped = 0;
    interrupter->meetings++;
    blocking_resume(interrupter->blocking);
    for (Rank rank = 0; rank < interrupter->ranks; rank++)
        blocking_wake(interrupter->blocking, rank);
}

static void run_timer(void *context)
{
    Interrupter *interrupter = context;
    for (;;) {
        double loss_s = interrupter->loss_s;
        if (blocking_wait_for(interrupter->timer, 0,
                              clock_at(interrupter, loss_s) - simgrid_get_clock()) &&
            loss_s == interrupter->loss_s)
            strike(interrupter);
    }
}

static void set_timer(Interrupter *interrupter, double loss_s)
{
    if (loss_s == interrupter->loss_s)
        return;
    interrupter->loss_s = loss_s;
    blocking_wake(interrupter->timer, 0);
}

void interrupter_arm(Interrupter *interrupter)
{
    if (interrupter->armed_stage == interrupter->execution->reviewed.stage)
        return;
    bool is_first = interrupter->armed_stage == 0;
    interrupter->armed_stage = interrupter->execution->reviewed.stage;
    set_timer(interrupter, interrupter->execution->next_loss_s);
    if (is_first)
        world_start_helper(run_timer, interrupter);
}

void interrupter_disarm(Interrupter *interrupter)
{
    set_timer(interrupter, HUGE_VAL);
}

void interrupter_count_busy(Interrupter *interrupter, int change)
{
    interrupter->busy += change;
    if (interrupter->regrouped > 0)
        blocking_wake(interrupter->timer, 0);
}

/* The loss comes when the last rank has got there, so that all have done the same sweeps. */
static void stop_at_exchange(Interrupter *interrupter, Endpoint *endpoint, double clock_s)
{
    const Execution *execution = interrupter->execution;
    if (!endpoint_look_ahead(endpoint, clock_s) || ++interrupter->stopped < interrupter->busy)
        return;
    double time_s = history_elapsed_s(&execution->history, clock_s);
    if (time_s < interrupter->loss_s) {
        interrupter->exchange = execution->next_loss_exchange;
        set_timer(interrupter, time_s);
    }
}

/* No norm is known after a loss, since a quiet point would follow it. */
bool interrupter_allows(Interrupter *interrupter, Endpoint *endpoint, const Operation *operation,
                        double clock_s)
{
    int exchange = interrupter->execution->next_loss_exchange;
    if (exchange > 0 && operation->sweeps == exchange)
        stop_at_exchange(interrupter, endpoint, clock_s);
    else if (isinf(interrupter->loss_s) || clock_s < clock_at(interrupter, interrupter->loss_s))
        return true;
    else if (operation->method != METHOD_NORM)
        return endpoint_look_ahead(endpoint, clock_s);
    return endpoint_look_ahead(endpoint, HUGE_VAL);
}

const FaultResponse *interrupter_regroup(Interrupter *interrupter, Endpoint *endpoint,
                                         const SolveState *state, bool has_cycled)
{
    int meeting = interrupter->meetings;
    interrupter->cycles =
        has_cycled ? MIN(interrupter->cycles, state->cycles) : interrupter->cycles;
    if (++interrupter->regrouped == interrupter->busy)
        blocking_wake(interrupter->timer, 0);
    while (interrupter->meetings == meeting)
        blocking_wait(interrupter->blocking, endpoint->transport.rank);
    endpoint->ahead_s = 0;
    return fault_handler_latest(&interrupter->execution->fault_handler);
}
