#include "sim/engines/smpi/smpi.h"

#include "sim/engines/conclusion.h"
#include "sim/engines/world.h"
#include "sim/export/paje.h"
#include "solver/comm/transport.h"

#include <simgrid/host.h>
#include <simgrid/semaphore.h>

/* A team's reduction. It is one wait and a modelled delay, since Blue Gene/Q reduces in hardware,
 * and since a simulated tree of messages would cost more wall time than all else. */
typedef struct {
    sg_sem_t gates[2]; /* in turn, so that a fast rank cannot overtake a slow one */
    Sum sums[2][REDUCE_MOST];
    int turn, arrived;
    double delay_s;
} Allreduce;

typedef struct {
    sg_sem_t wakeup;
    const FaultResponse *call; /* NULL if it is to end */
} IdleSpare;

typedef struct {
    Network *network;
    Execution *execution;
    GHashTable *allreduces; /* by Team */
    IdleSpare *spares;      /* by spare */
    const FaultResponse *announced;
    Paje *paje; /* may be NULL */
} Simulation;

typedef struct {
    Simulation *simulation;
    Transport transport;
    int host;
    RankClock clock;
    RankTimer timer;
} Actor;

static void set_state(const Actor *actor, PajeLayer layer, const char *state)
{
    if (!actor->timer.in_coarse_solve)
        paje_set(actor->simulation->paje, rank_clock_now_s(&actor->clock), actor->transport.rank,
                 layer, state);
}

static void set_recovery_phase(const Actor *actor, const char *phase)
{
    g_autofree char *strategy =
        g_ascii_strup(STRATEGY_WORDS[actor->simulation->announced->strategy], -1);
    g_autofree char *state = g_strconcat("recovery (", strategy, "): ", phase, NULL);
    set_state(actor, PAJE_PHASE, g_intern_string(state));
}

static void charge(void *context, Work per_cell, int cells)
{
    Actor *actor = context;
    set_state(actor, PAJE_ACTIVITY, "compute");
    actor->clock.ahead_s += cells * workload_seconds(&actor->simulation->execution->job->machine,
                                                     actor->host, per_cell);
}

static void post(void *context, Exchange *exchange)
{
    Actor *actor = context;
    double start_s = rank_clock_now_s(&actor->clock);
    if (exchange->kind != EXCHANGE_TOTALS)
        set_state(actor, PAJE_ACTIVITY, "exchange");
    if (exchange->kind == EXCHANGE_HANDBACK || exchange->kind == EXCHANGE_REJOIN)
        set_recovery_phase(actor, "rejoin");
    bool sends = false;
    for (int i = 0; i < exchange->count; i++)
        sends |= exchange->messages[i].outgoing;
    if (sends)
        actor->clock.ahead_s += actor->simulation->network->message_latency_s;
    if (exchange->count > 0)
        rank_clock_synchronise(&actor->clock);
    transport_post(&actor->transport, exchange);
    rank_timer_posted(&actor->timer, exchange);
    rank_timer_waited(&actor->timer, rank_clock_now_s(&actor->clock) - start_s);
}

static void complete(void *context, Exchange *exchange)
{
    Actor *actor = context;
    double start_s = rank_clock_now_s(&actor->clock);
    if (exchange->count > 0)
        rank_clock_synchronise(&actor->clock);
    transport_complete(&actor->transport, exchange);
    rank_timer_waited(&actor->timer, rank_clock_now_s(&actor->clock) - start_s);
}

static Allreduce *allreduce_of(Simulation *simulation, const Team *team)
{
    Allreduce *allreduce = g_hash_table_lookup(simulation->allreduces, team);
    if (allreduce)
        return allreduce;
    allreduce = g_new0(Allreduce, 1);
    *allreduce = (Allreduce){
        .gates = {sg_sem_init(0), sg_sem_init(0)},
        .delay_s = network_reduce_s(simulation->network, &simulation->execution->allocation, team)};
    g_hash_table_insert(simulation->allreduces, GSIZE_TO_POINTER(team), allreduce);
    return allreduce;
}

static void reduce(void *context, const Team *team, Sum *sums, int count)
{
    Actor *actor = context;
    double start_s = rank_clock_now_s(&actor->clock);
    set_state(actor, PAJE_ACTIVITY, "reduction");
    rank_clock_synchronise(&actor->clock);
    Allreduce *allreduce = allreduce_of(actor->simulation, team);
    int turn = allreduce->turn;
    for (int i = 0; i < count; i++) {
        if (allreduce->arrived == 0)
            allreduce->sums[turn][i] = (Sum){0};
        sum_merge(&allreduce->sums[turn][i], sums[i]);
    }
    if (++allreduce->arrived < team->count) {
        sg_sem_acquire(allreduce->gates[turn]);
    } else {
        allreduce->arrived = 0;
        allreduce->turn = 1 - turn;
        for (int i = 1; i < team->count; i++)
            sg_sem_release(allreduce->gates[turn]);
    }
    for (int i = 0; i < count; i++)
        sums[i] = allreduce->sums[turn][i];
    actor->clock.ahead_s += allreduce->delay_s;
    rank_timer_waited(&actor->timer, rank_clock_now_s(&actor->clock) - start_s);
}

static void coarse_solve(void *context, bool begins)
{
    Actor *actor = context;
    set_state(actor, PAJE_ACTIVITY, "coarse solve");
    rank_timer_coarse_solve(&actor->timer, begins, rank_clock_now_s(&actor->clock));
}

static void performed(void *context, const Operation *operation)
{
    rank_timer_performed(&((Actor *)context)->timer, operation);
}

static void wake(const Simulation *simulation, Rank spare, const FaultResponse *call)
{
    IdleSpare *idle = &simulation->spares[spare - simulation->execution->allocation.working_ranks];
    idle->call = call;
    sg_sem_release(idle->wakeup);
}

/* Done by the first rank that learns of a response. */
static void announce(Simulation *simulation, const FaultResponse *response)
{
    const Execution *execution = simulation->execution;
    simulation->announced = response;
    if (response->incident) /* old teams are over, and new ones may reuse their addresses */
        g_hash_table_steal_all(simulation->allreduces);
    for (guint i = 0; i < response->failed_hosts->len; i++) {
        int host = g_array_index(response->failed_hosts, int, i);
        for (Rank rank = execution->allocation.working_ranks; rank < execution->allocation.ranks;
             rank++)
            if (allocation_rank_host(&execution->allocation, rank) == host)
                wake(simulation, rank, NULL);
        world_fail_host(host);
    }
    for (guint i = 0; i < response->spares->len; i++)
        wake(simulation, g_array_index(response->spares, Rank, i), response);
}

static double elapsed_s(const Actor *actor)
{
    return history_elapsed_s(&actor->simulation->execution->history,
                             rank_clock_now_s(&actor->clock));
}

static void wait_for_detection(Actor *actor, const FaultResponse *response)
{
    actor->clock.ahead_s += response->time_s - elapsed_s(actor);
    set_state(actor, PAJE_ACTIVITY, "idle");
    bool survives = incident_involves(response->incident, actor->transport.rank);
    set_state(actor, PAJE_PHASE, survives ? "detection" : "failed");
    actor->clock.ahead_s += actor->simulation->execution->pause_s;
    if (survives)
        set_recovery_phase(actor,
                           team_find(&response->incident->healthy->team, actor->transport.rank) >= 0
                               ? "healthy side"
                               : "superman");
}

static FaultNotice review(void *context, const SolveState *state)
{
    Actor *actor = context;
    Simulation *simulation = actor->simulation;
    const FaultResponse *response =
        execution_review(simulation->execution, state, elapsed_s(actor));
    if (response && response != simulation->announced)
        announce(simulation, response);
    if (response && response->incident)
        wait_for_detection(actor, response);
    return fault_response_notice(response);
}

static const Incident *stand_by(void *context, SolveState *state)
{
    Actor *actor = context;
    const Simulation *simulation = actor->simulation;
    const IdleSpare *idle =
        &simulation
             ->spares[actor->transport.rank - simulation->execution->allocation.working_ranks];
    set_state(actor, PAJE_PHASE, "spare");
    set_state(actor, PAJE_ACTIVITY, "idle");
    sg_sem_acquire(idle->wakeup);
    if (!idle->call)
        return NULL;
    *state = idle->call->state;
    rank_timer_resume(&actor->timer, state);
    wait_for_detection(actor, idle->call);
    return idle->call->incident;
}

static void report(void *context, Event event, const SolveState *state)
{
    Actor *actor = context;
    const Execution *execution = actor->simulation->execution;
    rank_timer_report(&actor->timer, event, state, rank_clock_now_s(&actor->clock));
    if (execution->reviewed_stage < state->stage) /* the first rank to get here */
        execution_announce(execution, event, state);
}

static void before_cycle(void *context, const Region *region)
{
    Actor *actor = context;
    const Simulation *simulation = actor->simulation;
    set_state(actor, PAJE_PHASE, "cycle");
    if (simulation->execution->checkpoint_timer.is_due)
        set_state(actor, PAJE_ACTIVITY, "checkpoint");
    actor->clock.ahead_s += execution_checkpoint(simulation->execution, &actor->timer, region);
}

static void roll_back(void *context, Region *region)
{
    execution_restore(((Actor *)context)->simulation->execution, region);
}

static void run_rank(void *context, Rank rank)
{
    Simulation *simulation = context;
    const Execution *execution = simulation->execution;
    Actor actor = {
        .simulation = simulation,
        .transport = {MPI_COMM_WORLD, rank, false},
        .host = allocation_rank_host(&execution->allocation, rank),
        .timer.history = &simulation->execution->history,
    };
    Hooks hooks = {&actor, post, complete, reduce, charge, coarse_solve, performed};
    SolveSetup setup = workload_solve_setup(&execution->job->workload);
    setup.region.rank = rank;
    setup.region.hooks = &hooks;
    setup.supervisor = (Supervisor){review, stand_by, report, before_cycle, roll_back};

    Region *region = NULL;
    SolveStatus status = solve_run(&setup, &region);
    bool first_to_finish = region && !simulation->execution->history.ending.finished;
    if (region)
        set_state(&actor, PAJE_ACTIVITY, "idle");
    execution_finish_rank(simulation->execution, status, region);
    for (Rank spare = execution->allocation.working_ranks;
         first_to_finish && spare < execution->allocation.ranks; spare++)
        wake(simulation, spare, NULL);
}

static bool check_hosts_are_off(const Network *network, const Execution *execution, GError **error)
{
    for (int host = 0; host < network->platform->host_count; host++)
        if (execution->fault_handler.health.is_down[host] && sg_host_is_on(network->hosts[host]))
            return FAIL_INTERNAL(error, "the failed host %s was left running",
                                 sg_host_get_name(network->hosts[host]));
    return true;
}

Outcome *smpi_solve(Network *network, Execution *execution, GError **error)
{
    const Allocation *allocation = &execution->allocation;
    int spare_count = allocation->ranks - allocation->working_ranks;
    g_autoptr(GHashTable) allreduces = g_hash_table_new(NULL, NULL);
    g_autofree IdleSpare *spares = g_new0(IdleSpare, (gsize)spare_count + 1);
    for (int i = 0; i < spare_count; i++)
        spares[i].wakeup = sg_sem_init(0);
    g_autofree int *hosts = g_new0(int, (gsize)allocation->ranks);
    for (Rank rank = 0; rank < allocation->ranks; rank++)
        hosts[rank] = allocation_rank_host(allocation, rank);

    const char *paje_path = execution->request->exports.paje_path;
    Simulation simulation = {network, execution, allreduces, spares,
                             .paje = paje_path ? paje_create() : NULL};
    if (!world_run(network, hosts, allocation->ranks, run_rank, &simulation, error) ||
        !check_hosts_are_off(network, execution, error))
        return NULL;
    if (paje_path && !paje_finish(simulation.paje, paje_path, allocation,
                                  history_stage(&execution->history, 0)->end_s, error))
        return NULL;
    return conclude(execution, error);
}
