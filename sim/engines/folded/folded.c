#include "sim/engines/folded/folded.h"

#include "sim/base/text.h"

#include "sim/engines/folded/flows.h"
#include "sim/engines/folded/tariff.h"
#include "sim/engines/outcome.h"
#include "sim/engines/world.h"
#include "sim/job/proxy.h"
#include "solver/comm/transport.h"
#include "solver/mesh/cube.h"
#include "solver/support/memory.h"

#include <math.h>
#include <simgrid/link.h>
#include <simgrid/semaphore.h>

enum { BULK, SUPERMEN, ACTOR_COUNT };

typedef struct {
    Site *site;
    Director *director;
    Record record;
    GPtrArray *notes;
    const Layout *proxy_layout;
    Problem problem; /* the job's, with a starting guess that scales the damage */
    const HeadStart *head_start;
    double damage;
    double coarse_growth; /* the job's coarse iterations over the proxy's */
    const Ruling *ruling; /* the latest that lost data */
    GPtrArray *incidents; /* their counterparts on the proxy */
    const Incident *incident;
    Vault *vault;
    sg_sem_t bell;
    bool over;
} Fold;

typedef struct {
    Fold *fold;
    Transport transport;
    Watch watch;
    Meter meter;
    Tariff tariff;
    const Layout *priced; /* the job's layout that the tariff is for */
} Actor;

static const Job *job_of(const Actor *actor)
{
    return actor->fold->director->job;
}

/* The job's layout that a layout of the proxy stands for. */
static const Layout *real_layout(const Fold *fold, const Layout *layout)
{
    if (!fold->incident)
        return fold->director->job->layout;
    const Incident *real = fold->ruling->incident;
    return layout == fold->incident->local     ? real->local
           : layout == fold->incident->healthy ? real->healthy
                                               : real->after;
}

static void move_tariff(Actor *actor, const Layout *layout)
{
    const Fold *fold = actor->fold;
    const SparePool *pool = &fold->director->pool;
    Tariff *tariff = &actor->tariff;
    if (actor->transport.rank == SUPERMEN) {
        int refinements = job_of(actor)->scenario->mesh.refinements;
        traffic_free(tariff->traffic);
        tariff->traffic = traffic_create(fold->site->network, pool, layout);
        tariff->levels.coarsest = incident_local_coarsest(fold->ruling->splits, refinements);
        tariff->levels.finest = refinements - fold->ruling->splits;
    } else if (fold->ruling) {
        const Incident *real = fold->ruling->incident;
        traffic_change(tariff->traffic, pool, layout, real->lost, real->lost_count);
    }
    tariff->reduce_s = network_reduce_s(fold->site->network, pool, &layout->team);
    actor->priced = layout;
}

static void performed(void *context, const Operation *operation)
{
    Actor *actor = context;
    const Layout *layout = real_layout(actor->fold, operation->layout);
    if (layout != actor->priced)
        move_tariff(actor, layout);
    Operation real = *operation;
    if (actor->transport.rank == BULK)
        real.coarse_iterations = (int)lround(real.coarse_iterations * actor->fold->coarse_growth);
    Bill bill = tariff_price(&actor->tariff, &real);
    actor->watch.owed_s += bill.seconds;
    meter_waited(&actor->meter, bill.seconds - bill.compute_s - bill.coarse_s);
    meter_sent(&actor->meter, bill.messages);
    meter_performed(&actor->meter, &real);
    actor->meter.open.coarse_s += bill.coarse_s;
}

static void pay_for_copies(Actor *actor, const Copies *copies, bool counts_messages)
{
    const Fold *fold = actor->fold;
    double messages = 0;
    actor->watch.owed_s += flows_price_copies(fold->site->network, &fold->director->pool, copies,
                                              job_of(actor)->scenario->mesh.refinements, &messages);
    meter_sent(&actor->meter, counts_messages ? messages : 0);
}

/* The actors' own messages take no time: they only order events. The heirs are supermen, so it is
 * they who pay for handing back, while the healthy ranks may still be cycling. */
static void post(void *context, Exchange *exchange)
{
    Actor *actor = context;
    if (exchange->kind == EXCHANGE_HANDBACK && actor->transport.rank == SUPERMEN)
        pay_for_copies(actor, &actor->fold->ruling->incident->handback, true);
    if (exchange->count > 0)
        watch_settle(&actor->watch);
    transport_post(&actor->transport, exchange);
}

static void complete(void *context, Exchange *exchange)
{
    Actor *actor = context;
    bool receives = actor->transport.rank == SUPERMEN;
    if (exchange->count > 0)
        watch_settle(&actor->watch);
    transport_complete(&actor->transport, exchange);
    if (exchange->kind == EXCHANGE_RESCUE || (exchange->kind == EXCHANGE_UPDATE && receives))
        pay_for_copies(actor, &actor->fold->ruling->incident->rescue, receives);
    if (exchange->kind == EXCHANGE_REJOIN)
        pay_for_copies(actor, &actor->fold->ruling->incident->rejoin, true);
}

/* A team of one actor pays for its reductions with the operation that holds them. */
static void reduce(void *context, const Team *team, Sum *sums, int count)
{
    Actor *actor = context;
    const Fold *fold = actor->fold;
    if (team->count == 1)
        return;
    watch_settle(&actor->watch);
    transport_reduce(&actor->transport, team, sums, count);
    actor->watch.owed_s += network_reduce_s(fold->site->network, &fold->director->pool,
                                            &fold->ruling->incident->everyone);
}

static double scaled_guess(const void *data, Point at)
{
    const Fold *fold = data;
    const Problem *problem = &fold->director->job->problem;
    return (1 - fold->damage) * problem->boundary(problem->data, at);
}

static void plan_on_proxy(Fold *fold, const Ruling *ruling)
{
    const Incident *real = ruling->incident;
    ProxyLoss loss =
        proxy_map_loss(fold->director->job, fold->proxy_layout->mesh,
                       fold->director->job->scenario->folded.cubes, real->lost, real->lost_count);
    if (loss.squeezed)
        notes_add(fold->notes,
                  "A lost region was too large for the proxy and was scaled down, so its cost in "
                  "cycles is rough. A larger folded.cubes takes more of it.");
    g_autofree Rank *heirs = NEW(Rank, loss.count); /* all BULK */
    Incident *incident = incident_create(
        fold->proxy_layout, &(Loss){real->strategy, loss.cells, heirs, loss.count,
                                    (Rank[]){SUPERMEN}, ruling->solves_locally, ruling->splits});
    g_free(loss.cells);
    g_ptr_array_add(fold->incidents, incident);
    fold->incident = incident;
    fold->ruling = ruling;
    fold->damage = loss.damage;
    fold->problem.guess = loss.damage == 1 ? NULL : scaled_guess;
    fold->problem.guess_data = fold;
}

static FaultNotice review(void *context, const SolveState *state)
{
    Actor *actor = context;
    Fold *fold = actor->fold;
    const Ruling *ruling = director_review(
        fold->director, state, record_elapsed_s(&fold->record, watch_now_s(&actor->watch)));
    if (!ruling || !ruling->incident)
        return ruling_verdict(ruling);
    actor->watch.owed_s += director_pause_s(fold->director);
    watch_settle(&actor->watch);
    plan_on_proxy(fold, ruling);
    if (ruling->solves_locally)
        sg_sem_release(fold->bell);
    return (FaultNotice){.incident = fold->incident};
}

static const Incident *stand_by(void *context, SolveState *state)
{
    Actor *actor = context;
    const Fold *fold = actor->fold;
    sg_sem_acquire(fold->bell);
    if (fold->over)
        return NULL;
    *state = fold->ruling->state;
    meter_resume(&actor->meter, state);
    actor->priced = NULL;
    return fold->incident;
}

static void report(void *context, Event event, const SolveState *state)
{
    Actor *actor = context;
    meter_event(&actor->meter, event, state, watch_now_s(&actor->watch), true);
}

static void before_cycle(void *context, const Region *region)
{
    Actor *actor = context;
    actor->watch.owed_s +=
        meter_checkpoint(&actor->meter, actor->fold->director, actor->fold->vault, region);
}

static void roll_back(void *context, Region *region)
{
    vault_restore(((Actor *)context)->fold->vault, region);
}

static void run_actor(void *context, Rank rank)
{
    Fold *fold = context;
    const Job *job = fold->director->job;
    SolveSetup setup = job_solve_setup(job);
    Actor actor = {
        .fold = fold,
        .transport = {MPI_COMM_WORLD, rank, false},
        .meter.record = &fold->record,
        .tariff = {.traffic = rank == BULK ? fold->site->traffic : NULL,
                   .pool = &fold->director->pool,
                   .levels = setup.region},
    };
    Hooks hooks = {&actor, post, complete, reduce, NULL, NULL, performed};
    setup.region.layout = fold->proxy_layout;
    setup.region.finest = job->scenario->folded.refinements;
    setup.region.problem = &fold->problem;
    setup.region.rank = rank;
    setup.head_start = fold->head_start;
    setup.region.hooks = &hooks;
    setup.supervisor = (Supervisor){review, stand_by, report, before_cycle, roll_back};

    Region *region = NULL;
    SolveStatus status = solve_run(&setup, &region);
    record_finish(&fold->record, fold->director, status, region);
    fold->over = true;
    sg_sem_release(fold->bell);
}

Site site_create(Network *network, const Job *job)
{
    SparePool pool = pool_create(job, 0, (Distance){0});
    Site site = {network, .traffic = traffic_create(network, &pool, job->layout)};
    pool_clear(&pool);
    return site;
}

void folded_prepare(Site *site, const Job *job)
{
    SparePool pool = pool_create(job, 0, (Distance){0});
    Tariff tariff = {site->traffic, &pool, .levels = job_solve_setup(job).region};

    tariff_price(&tariff, &(Operation){.method = tariff.levels.cycle.cycle,
                                       .repeats = 1,
                                       .coarse_solves = 1,
                                       .coarse_iterations = 2});
    tariff_price(&tariff, &(Operation){.method = METHOD_NORM});
    pool_clear(&pool);
}

/* The network keeps its own copy of these links' figures for the prices. */
static void make_loopback_free(Network *network, int host)
{
    Route route = network_route(network, host, host);
    for (int hop = 0; hop < route.length; hop++) {
        sg_link_set_bandwidth(network_link(network, route.links[hop])->handle, 1e24);
        sg_link_set_latency(network_link(network, route.links[hop])->handle, 0);
    }
}

static void free_incident(void *incident)
{
    incident_destroy(incident);
}

json_t *folded_solve(Site *site, Director *director, bool faulty, const Channel *channel,
                     GError **error)
{
    const Job *job = director->job;
    const Scenario *scenario = job->scenario;
    g_autoptr(GHashTable) vault = vault_create();
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) incidents = g_ptr_array_new_with_free_func(free_incident);
    Mesh *proxy = proxy_keeps_base_mesh(scenario) ? NULL : cube_mesh_create(scenario->folded.cubes);
    Layout *layout = layout_blocks(proxy ? proxy : job->mesh, 1);
    Fold fold = {site,
                 director,
                 record_create(channel),
                 notes,
                 layout,
                 job->problem,
                 .coarse_growth = groundwork_coarse_growth(site->groundwork, job),
                 .head_start = groundwork_head_start(site->groundwork, job, faulty),
                 .incidents = incidents,
                 .vault = vault,
                 .bell = sg_sem_init(0)};

    int host = job->placement->host_of_rank[0];
    make_loopback_free(site->network, host);
    json_t *outcome =
        world_run(site->network, (int[]){host, host}, ACTOR_COUNT, run_actor, &fold, error)
            ? outcome_create(director, &fold.record, error)
            : NULL;
    g_autoptr(json_t) remarks = json_texts(notes);
    json_array_extend(json_object_get(outcome, "notes"), remarks);
    record_clear(&fold.record);
    layout_destroy(layout);
    mesh_destroy(proxy);
    return outcome;
}
