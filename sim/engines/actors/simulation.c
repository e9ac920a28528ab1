#include "sim/engines/actors/simulation.h"

#include <math.h>

bool simulation_run(Simulation *simulation, Network *network, Execution *execution,
                    EngineParts engine, GError **error)
{
    Blocking *blocking = blocking_create(engine.ranks);
    *simulation =
        (Simulation){network, execution, engine, blocking,
                     .allreduces = allreduces_create(engine.allreduce_price, engine.context)};
    if (execution_is_instant(execution)) {
        simulation->matching = matching_create(blocking, engine.times_messages ? network : NULL,
                                               engine.host_of_rank, engine.ranks);
        simulation->interrupter = interrupter_create(execution, simulation->matching, blocking,
                                                     engine.ranks, engine.actor_of);
    }
    bool has_run =
        world_run(network, engine.host_of_rank, engine.ranks, engine.body, engine.context, error);
    interrupter_free(simulation->interrupter);
    matching_free(simulation->matching);
    allreduces_free(simulation->allreduces);
    blocking_free(blocking);
    return has_run;
}

Actor actor_start(Simulation *simulation, Rank rank)
{
    return (Actor){
        simulation,
        {{MPI_COMM_WORLD, .rank = rank}, simulation->blocking, .matching = simulation->matching},
        .timer.history = &simulation->execution->history};
}

static void count_busy(const Simulation *simulation, int change)
{
    if (simulation->interrupter)
        interrupter_count_busy(simulation->interrupter, change);
}

void actor_finish(Actor *actor, SolveStatus status, Region *region)
{
    Simulation *simulation = actor->simulation;
    execution_finish_rank(simulation->execution, status, region);
    count_busy(simulation, -1);
    if (simulation->is_over || !simulation->execution->history.ending.finished)
        return;
    simulation->is_over = true;
    if (simulation->interrupter)
        interrupter_disarm(simulation->interrupter);
    for (Rank rank = 0; rank < simulation->engine.ranks; rank++)
        blocking_wake(simulation->blocking, rank);
}

double actor_elapsed_s(const Actor *actor)
{
    return actor->timer.stage == 0
               ? -HUGE_VAL
               : history_elapsed_s(actor->timer.history, endpoint_now_s(&actor->endpoint));
}

void actor_move_to(Actor *actor, double time_s)
{
    actor->endpoint.ahead_s += time_s - actor_elapsed_s(actor);
}

static const FaultResponse *learn(Actor *actor, const FaultResponse *response)
{
    Simulation *simulation = actor->simulation;
    if (response && response->incident)
        actor->loss = response;
    if (!response || response == simulation->announced)
        return response;
    simulation->announced = response;
    if (response->incident) {
        simulation->loss = response;
        allreduces_forget_teams(simulation->allreduces);
    }
    simulation->engine.announce(simulation->engine.context, response);
    return response;
}

const FaultResponse *actor_review(Actor *actor, const SolveState *state)
{
    const Simulation *simulation = actor->simulation;
    const FaultResponse *response =
        learn(actor, execution_review(simulation->execution, state, actor_elapsed_s(actor)));
    if (simulation->interrupter)
        interrupter_arm(simulation->interrupter);
    return response;
}

const FaultResponse *actor_regroup(Actor *actor, SolveState *state, bool has_cycled)
{
    const Execution *execution = actor->simulation->execution;
    const FaultResponse *response =
        interrupter_regroup(actor->simulation->interrupter, &actor->endpoint, state, has_cycled);
    *state = response->state;
    rank_timer_abandon(&actor->timer, execution_abandoned_recovery(execution), state,
                       history_clock_s(&execution->history, response->time_s));
    return learn(actor, response);
}

const FaultResponse *actor_stand_by(Actor *actor, SolveState *state,
                                    SpareFate (*fate)(const Actor *actor))
{
    const Simulation *simulation = actor->simulation;
    count_busy(simulation, -1);
    SpareFate now = SPARE_WAITS;
    while (!simulation->is_over && (now = fate(actor)) == SPARE_WAITS)
        blocking_wait(simulation->blocking, actor->endpoint.transport.rank);
    count_busy(simulation, 1);
    if (now != SPARE_IS_CALLED)
        return NULL;
    actor->loss = simulation->loss;
    *state = actor->loss->state;
    rank_timer_resume(&actor->timer, state);
    return actor->loss;
}

bool actor_proceed(Actor *actor, const Operation *operation, double after_s)
{
    return interrupter_allows(actor->simulation->interrupter, &actor->endpoint, operation,
                              endpoint_now_s(&actor->endpoint) + after_s);
}
