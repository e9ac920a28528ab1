#include "sim/engines/smpi.h"

#include "sim/engines/outcome.h"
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
} Meeting;

typedef struct {
    sg_sem_t bell;
    const Ruling *call; /* NULL: go home */
} Bench;

typedef struct {
    Network *network;
    Director *director;
    Record record;
    GHashTable *meetings; /* by Team */
    Bench *benches;       /* by spare */
    const Ruling *announced;
    Vault *vault;
    Paje *paje; /* may be NULL */
} Simulation;

typedef struct {
    Simulation *simulation;
    Transport transport;
    int host;
    Watch watch;
    Meter meter;
} Actor;

static void trace(const Actor *actor, PajeLayer layer, const char *state)
{
    if (!actor->meter.in_coarse_solve)
        paje_set(actor->simulation->paje, watch_now_s(&actor->watch), actor->transport.rank, layer,
                 state);
}

static void trace_recovery(const Actor *actor, const char *phase)
{
    g_autofree char *strategy = g_ascii_strup(
        scenario_word("recovery.strategy", (int)actor->simulation->announced->strategy), -1);
    g_autofree char *state = g_strconcat("recovery (", strategy, "): ", phase, NULL);
    trace(actor, PAJE_PHASE, g_intern_string(state));
}

static void charge(void *context, Work per_cell, int cells)
{
    Actor *actor = context;
    trace(actor, PAJE_ACTIVITY, "compute");
    actor->watch.owed_s +=
        cells * job_seconds(actor->simulation->director->job, actor->host, per_cell);
}

static void post(void *context, Exchange *exchange)
{
    Actor *actor = context;
    double start_s = watch_now_s(&actor->watch);
    if (exchange->kind != EXCHANGE_TOTALS)
        trace(actor, PAJE_ACTIVITY, "exchange");
    if (exchange->kind == EXCHANGE_HANDBACK || exchange->kind == EXCHANGE_REJOIN)
        trace_recovery(actor, "rejoin");
    bool sends = false;
    for (int i = 0; i < exchange->count; i++)
        sends |= exchange->messages[i].outgoing;
    if (sends)
        actor->watch.owed_s += actor->simulation->network->message_latency_s;
    if (exchange->count > 0)
        watch_settle(&actor->watch);
    transport_post(&actor->transport, exchange);
    meter_posted(&actor->meter, exchange);
    meter_waited(&actor->meter, watch_now_s(&actor->watch) - start_s);
}

static void complete(void *context, Exchange *exchange)
{
    Actor *actor = context;
    double start_s = watch_now_s(&actor->watch);
    if (exchange->count > 0)
        watch_settle(&actor->watch);
    transport_complete(&actor->transport, exchange);
    meter_waited(&actor->meter, watch_now_s(&actor->watch) - start_s);
}

static Meeting *meeting_of(Simulation *simulation, const Team *team)
{
    Meeting *meeting = g_hash_table_lookup(simulation->meetings, team);
    if (meeting)
        return meeting;
    meeting = g_new0(Meeting, 1);
    *meeting = (Meeting){
        .gates = {sg_sem_init(0), sg_sem_init(0)},
        .delay_s = network_reduce_s(simulation->network, &simulation->director->pool, team)};
    g_hash_table_insert(simulation->meetings, GSIZE_TO_POINTER(team), meeting);
    return meeting;
}

static void reduce(void *context, const Team *team, Sum *sums, int count)
{
    Actor *actor = context;
    double start_s = watch_now_s(&actor->watch);
    trace(actor, PAJE_ACTIVITY, "reduction");
    watch_settle(&actor->watch);
    Meeting *meeting = meeting_of(actor->simulation, team);
    int turn = meeting->turn;
    for (int i = 0; i < count; i++) {
        if (meeting->arrived == 0)
            meeting->sums[turn][i] = (Sum){0};
        sum_merge(&meeting->sums[turn][i], sums[i]);
    }
    if (++meeting->arrived < team->count) {
        sg_sem_acquire(meeting->gates[turn]);
    } else {
        meeting->arrived = 0;
        meeting->turn = 1 - turn;
        for (int i = 1; i < team->count; i++)
            sg_sem_release(meeting->gates[turn]);
    }
    for (int i = 0; i < count; i++)
        sums[i] = meeting->sums[turn][i];
    actor->watch.owed_s += meeting->delay_s;
    meter_waited(&actor->meter, watch_now_s(&actor->watch) - start_s);
}

static void coarse_solve(void *context, bool begins)
{
    Actor *actor = context;
    trace(actor, PAJE_ACTIVITY, "coarse solve");
    meter_coarse_solve(&actor->meter, begins, watch_now_s(&actor->watch));
}

static void performed(void *context, const Operation *operation)
{
    meter_performed(&((Actor *)context)->meter, operation);
}

static void ring(const Simulation *simulation, Rank spare, const Ruling *call)
{
    Bench *bench = &simulation->benches[spare - simulation->director->job->scenario->job.ranks];
    bench->call = call;
    sg_sem_release(bench->bell);
}

/* Done by the first rank that learns of a ruling. */
static void announce(Simulation *simulation, const Ruling *ruling)
{
    const Director *director = simulation->director;
    simulation->announced = ruling;
    if (ruling->incident) /* old teams are over, and new ones may reuse their addresses */
        g_hash_table_steal_all(simulation->meetings);
    for (guint i = 0; i < ruling->failed_hosts->len; i++) {
        int host = g_array_index(ruling->failed_hosts, int, i);
        for (Rank rank = director->job->scenario->job.ranks; rank < director_world_size(director);
             rank++)
            if (pool_host(&director->pool, rank) == host)
                ring(simulation, rank, NULL);
        world_fail_host(host);
    }
    for (guint i = 0; i < ruling->spares->len; i++)
        ring(simulation, g_array_index(ruling->spares, Rank, i), ruling);
}

static double elapsed_s(const Actor *actor)
{
    return record_elapsed_s(&actor->simulation->record, watch_now_s(&actor->watch));
}

static void wait_for_detection(Actor *actor, const Ruling *ruling)
{

    actor->watch.owed_s += ruling->time_s - elapsed_s(actor);
    trace(actor, PAJE_ACTIVITY, "idle");
    bool survives = incident_involves(ruling->incident, actor->transport.rank);
    trace(actor, PAJE_PHASE, survives ? "detection" : "failed");
    actor->watch.owed_s += director_pause_s(actor->simulation->director);
    if (survives)
        trace_recovery(actor,
                       team_find(&ruling->incident->healthy->team, actor->transport.rank) >= 0
                           ? "healthy side"
                           : "superman");
}

static FaultNotice review(void *context, const SolveState *state)
{
    Actor *actor = context;
    Simulation *simulation = actor->simulation;
    const Ruling *ruling = director_review(simulation->director, state, elapsed_s(actor));
    if (ruling && ruling != simulation->announced)
        announce(simulation, ruling);
    if (ruling && ruling->incident)
        wait_for_detection(actor, ruling);
    return ruling_verdict(ruling);
}

static const Incident *stand_by(void *context, SolveState *state)
{
    Actor *actor = context;
    const Simulation *simulation = actor->simulation;
    const Bench *bench =
        &simulation
             ->benches[actor->transport.rank - simulation->director->job->scenario->job.ranks];
    trace(actor, PAJE_PHASE, "spare");
    trace(actor, PAJE_ACTIVITY, "idle");
    sg_sem_acquire(bench->bell);
    if (!bench->call)
        return NULL;
    *state = bench->call->state;
    meter_resume(&actor->meter, state);
    wait_for_detection(actor, bench->call);
    return bench->call->incident;
}

static void report(void *context, Event event, const SolveState *state)
{
    Actor *actor = context;
    bool first = actor->simulation->director->reviewed_stage < state->stage;
    meter_event(&actor->meter, event, state, watch_now_s(&actor->watch), first);
}

static void before_cycle(void *context, const Region *region)
{
    Actor *actor = context;
    const Simulation *simulation = actor->simulation;
    trace(actor, PAJE_PHASE, "cycle");
    if (simulation->director->checkpoint_due)
        trace(actor, PAJE_ACTIVITY, "checkpoint");
    actor->watch.owed_s +=
        meter_checkpoint(&actor->meter, simulation->director, simulation->vault, region);
}

static void roll_back(void *context, Region *region)
{
    vault_restore(((Actor *)context)->simulation->vault, region);
}

static void run_rank(void *context, Rank rank)
{
    Simulation *simulation = context;
    const Director *director = simulation->director;
    Actor actor = {
        .simulation = simulation,
        .transport = {MPI_COMM_WORLD, rank, false},
        .host = pool_host(&director->pool, rank),
        .meter.record = &simulation->record,
    };
    Hooks hooks = {&actor, post, complete, reduce, charge, coarse_solve, performed};
    SolveSetup setup = job_solve_setup(director->job);
    setup.region.rank = rank;
    setup.region.hooks = &hooks;
    setup.supervisor = (Supervisor){review, stand_by, report, before_cycle, roll_back};

    Region *region = NULL;
    SolveStatus status = solve_run(&setup, &region);
    bool first_to_finish = region && !simulation->record.ending.finished;
    if (region)
        trace(&actor, PAJE_ACTIVITY, "idle");
    record_finish(&simulation->record, director, status, region);
    for (int i = 0; first_to_finish && i < director->pool.spare_count; i++)
        ring(simulation, director->job->scenario->job.ranks + i, NULL);
}

static bool check_hosts_are_off(const Network *network, const Director *director, GError **error)
{
    for (int host = 0; host < network->platform->host_count; host++)
        if (director->is_down[host] && sg_host_is_on(network->hosts[host]))
            return FAIL_INTERNAL(error, "the failed host %s was left running",
                                 sg_host_get_name(network->hosts[host]));
    return true;
}

json_t *smpi_solve(Network *network, Director *director, const Channel *channel, GError **error)
{
    g_autoptr(GHashTable) vault = vault_create();
    g_autoptr(GHashTable) meetings = g_hash_table_new(NULL, NULL);
    g_autofree Bench *benches = g_new0(Bench, (gsize)director->pool.spare_count + 1);
    for (int i = 0; i < director->pool.spare_count; i++)
        benches[i].bell = sg_sem_init(0);
    int count = director_world_size(director);
    g_autofree int *hosts = g_new0(int, (gsize)count);
    for (Rank rank = 0; rank < count; rank++)
        hosts[rank] = pool_host(&director->pool, rank);

    Simulation simulation = {network,
                             director,
                             record_create(channel),
                             meetings,
                             benches,
                             NULL,
                             vault,
                             director->extras.paje_path ? paje_create() : NULL};
    json_t *outcome =
        world_run(network, hosts, count, run_rank, &simulation, error) &&
                check_hosts_are_off(network, director, error) &&
                (!simulation.paje ||
                 paje_finish(simulation.paje, director->extras.paje_path, &director->pool,
                             -record_elapsed_s(&simulation.record, 0), error))
            ? outcome_create(director, &simulation.record, error)
            : NULL;
    record_clear(&simulation.record);
    return outcome;
}
