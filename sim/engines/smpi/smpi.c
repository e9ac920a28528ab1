#include "sim/engines/smpi/smpi.h"

#include "sim/engines/actors/simulation.h"
#include "sim/engines/conclusion.h"
#include "sim/engines/smpi/link_timer.h"
#include "sim/export/paje.h"
#include "sim/machine/network_prices.h"

typedef struct {
    Simulation simulation;
    LinkTimer *link_timer;
    Paje *paje; /* may be NULL */
} SmpiSolve;

typedef struct {
    Actor actor;
    const SmpiSolve *solve;
    Rank rank;
    int host;
} SmpiRank;

static double now_s(const SmpiRank *self)
{
    return endpoint_now_s(&self->actor.endpoint);
}

static void set_state(const SmpiRank *self, PajeLayer layer, const char *state)
{
    if (!self->actor.timer.in_coarse_solve)
        paje_set(self->solve->paje, now_s(self), self->rank, layer, state);
}

static void set_recovery_phase(const SmpiRank *self, const char *phase)
{
    g_autofree char *strategy = g_ascii_strup(STRATEGY_WORDS[self->actor.loss->strategy], -1);
    g_autofree char *state = g_strconcat("recovery (", strategy, "): ", phase, NULL);
    set_state(self, PAJE_PHASE, g_intern_string(state));
}

static void charge(void *context, Work per_cell, int cells)
{
    SmpiRank *self = context;
    const Execution *execution = self->solve->simulation.execution;
    set_state(self, PAJE_ACTIVITY, "compute");
    self->actor.endpoint.ahead_s += slowdowns_compute_s(
        &execution->slowdowns, self->host, actor_elapsed_s(&self->actor),
        cells * workload_seconds(&execution->job->machine, self->host, per_cell));
}

static void post(void *context, Exchange *exchange)
{
    SmpiRank *self = context;
    Actor *actor = &self->actor;
    double start_s = now_s(self);
    if (exchange->kind != EXCHANGE_TOTALS)
        set_state(self, PAJE_ACTIVITY, "exchange");
    if (exchange->kind == EXCHANGE_HANDBACK || exchange->kind == EXCHANGE_REJOIN)
        set_recovery_phase(self, "rejoin");
    bool sends = false;
    for (int i = 0; i < exchange->count; i++)
        sends |= exchange->messages[i].outgoing;
    if (sends)
        actor->endpoint.ahead_s += actor->simulation->network->message_latency_s;
    endpoint_post(&actor->endpoint, exchange);
    if (!blocking_is_stopped(actor->endpoint.blocking, self->rank))
        rank_timer_posted(&actor->timer, exchange);
    rank_timer_waited(&actor->timer, now_s(self) - start_s);
}

static bool complete(void *context, Exchange *exchange)
{
    SmpiRank *self = context;
    double start_s = now_s(self);
    bool goes_on = endpoint_complete(&self->actor.endpoint, exchange);
    rank_timer_waited(&self->actor.timer, now_s(self) - start_s);
    return goes_on;
}

static bool reduce(void *context, const Team *team, Sum *sums, int count)
{
    SmpiRank *self = context;
    Actor *actor = &self->actor;
    double start_s = now_s(self);
    set_state(self, PAJE_ACTIVITY, "reduction");
    bool goes_on =
        allreduces_reduce(actor->simulation->allreduces, &actor->endpoint, team, sums, count);
    rank_timer_waited(&actor->timer, now_s(self) - start_s);
    return goes_on;
}

static double allreduce_price(void *context, const Team *team)
{
    const Simulation *simulation = &((SmpiSolve *)context)->simulation;
    return network_reduce_s(simulation->network, &simulation->execution->allocation, team);
}

static void coarse_solve(void *context, bool begins)
{
    SmpiRank *self = context;
    set_state(self, PAJE_ACTIVITY, "coarse solve");
    rank_timer_coarse_solve(&self->actor.timer, begins, now_s(self));
}

static void performed(void *context, const Operation *operation)
{
    rank_timer_performed(&((SmpiRank *)context)->actor.timer, operation);
}

static bool proceed(void *context, const Operation *operation)
{
    return actor_proceed(&((SmpiRank *)context)->actor, operation, 0);
}

static Rank own_rank(const Victim *victim)
{
    return victim->rank;
}

static void announce(void *context, const FaultResponse *response)
{
    const Simulation *simulation = &((SmpiSolve *)context)->simulation;
    const Allocation *allocation = &simulation->execution->allocation;
    for (guint i = 0; i < response->failed_hosts->len; i++)
        world_fail_host(g_array_index(response->failed_hosts, int, i));
    for (Rank spare = allocation->working_ranks; spare < allocation->ranks; spare++)
        blocking_wake(simulation->blocking, spare);
}

static void begin_phase(SmpiRank *self, const char *phase, double from_s, double to_s)
{
    if (to_s == from_s)
        return;
    actor_move_to(&self->actor, from_s);
    set_state(self, PAJE_PHASE, phase);
}

/* A superman that an abandoned recovery leaves without a part is a spare again. */
static FaultNotice pause_for(SmpiRank *self, const FaultResponse *response)
{
    const Incident *incident = response ? response->incident : NULL;
    if (!incident)
        return fault_response_notice(response);
    const Victim *victim = fault_response_victim(response, self->rank);
    bool has_part = incident_involves(incident, self->rank);
    double stop_s = !response->is_interruption ? response->time_s
                    : victim                   ? victim->at_s
                                               : response->known_s;
    actor_move_to(&self->actor, stop_s);
    if (response->is_interruption)
        paje_cut(self->solve->paje, now_s(self), self->rank);
    set_state(self, PAJE_ACTIVITY, "idle");
    if (has_part || victim)
        set_state(self, PAJE_PHASE, has_part ? "detection" : "failed");
    if (!has_part)
        return fault_response_notice(response);
    double repaired_s = response->known_s + response->communicator_s;
    begin_phase(self, "communicator", response->known_s, repaired_s);
    begin_phase(self, "set-up", repaired_s, repaired_s + response->setup_s);
    actor_move_to(&self->actor, response->time_s + response->pause_s);
    set_recovery_phase(self, team_find(&incident->healthy->team, self->rank) >= 0 ? "healthy side"
                                                                                  : "superman");
    return fault_response_notice(response);
}

static FaultNotice review(void *context, const SolveState *state)
{
    SmpiRank *self = context;
    const FaultResponse *response = actor_review(&self->actor, state);
    link_timer_update(self->solve->link_timer);
    return pause_for(self, response);
}

static FaultNotice regroup(void *context, SolveState *state, bool has_cycled)
{
    SmpiRank *self = context;
    return pause_for(self, actor_regroup(&self->actor, state, has_cycled));
}

static SpareFate fate(const Actor *actor)
{
    const Simulation *simulation = actor->simulation;
    const Execution *execution = simulation->execution;
    Rank rank = actor->endpoint.transport.rank;
    if (simulation->loss != actor->loss && incident_involves(simulation->loss->incident, rank))
        return SPARE_IS_CALLED;
    const Health *health = &execution->fault_handler.takeover.health;
    return health->is_down[allocation_rank_host(&execution->allocation, rank)] ? SPARE_HAS_FAILED
                                                                               : SPARE_WAITS;
}

static const Incident *stand_by(void *context, SolveState *state)
{
    SmpiRank *self = context;
    if (self->actor.loss && fault_response_victim(self->actor.loss, self->rank))
        return NULL;
    set_state(self, PAJE_PHASE, "spare");
    set_state(self, PAJE_ACTIVITY, "idle");
    return pause_for(self, actor_stand_by(&self->actor, state, fate)).incident;
}

static void report(void *context, Event event, const SolveState *state)
{
    SmpiRank *self = context;
    const Execution *execution = self->solve->simulation.execution;
    rank_timer_report(&self->actor.timer, event, state, now_s(self));
    if (execution->reviewed.stage < state->stage) /* the first rank to get here */
        execution_announce(execution, event, state);
}

static void before_cycle(void *context, Region *region)
{
    SmpiRank *self = context;
    Execution *execution = self->solve->simulation.execution;
    set_state(self, PAJE_PHASE, "cycle");
    if (execution->checkpoint_timer.is_due)
        set_state(self, PAJE_ACTIVITY, "checkpoint");
    self->actor.endpoint.ahead_s += execution_begin_cycle(execution, &self->actor.timer, region);
}

static void roll_back(void *context, Region *region)
{
    execution_restore(((SmpiRank *)context)->solve->simulation.execution, region);
}

static void run_rank(void *context, Rank rank)
{
    SmpiSolve *solve = context;
    const Execution *execution = solve->simulation.execution;
    SmpiRank self = {actor_start(&solve->simulation, rank), solve, rank,
                     allocation_rank_host(&execution->allocation, rank)};
    Hooks hooks = {
        &self,  post,         complete,  reduce,
        charge, coarse_solve, performed, execution_is_instant(execution) ? proceed : NULL};
    SolveSetup setup = workload_solve_setup(&execution->job->workload);
    setup.region.rank = rank;
    setup.region.hooks = &hooks;
    setup.detects_corruption = execution_detects_corruption(execution);
    setup.supervisor =
        (Supervisor){review, stand_by, report, before_cycle, roll_back, regroup, NULL};

    Region *region = NULL;
    SolveStatus status = solve_run(&setup, &region);
    if (region)
        set_state(&self, PAJE_ACTIVITY, "idle");
    actor_finish(&self.actor, status, region);
}

Outcome *smpi_solve(Network *network, Execution *execution, GError **error)
{
    const Allocation *allocation = &execution->allocation;
    g_autofree int *hosts = g_new0(int, (gsize)allocation->ranks);
    for (Rank rank = 0; rank < allocation->ranks; rank++)
        hosts[rank] = allocation_rank_host(allocation, rank);

    const char *paje_path = execution->request->exports.paje_path;
    SmpiSolve solve = {.link_timer = link_timer_create(network, execution),
                       .paje = paje_path ? paje_create() : NULL};
    EngineParts engine = {&solve,   hosts,           allocation->ranks, true,
                          own_rank, allreduce_price, announce,          run_rank};
    bool has_run = simulation_run(&solve.simulation, network, execution, engine, error);
    link_timer_free(solve.link_timer);
    if (!has_run || (paje_path && !paje_finish(solve.paje, paje_path, allocation,
                                               history_clock_s(&execution->history, 0), error)))
        return NULL;
    return conclude(execution, error);
}
