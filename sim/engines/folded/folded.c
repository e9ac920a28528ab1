#include "sim/engines/folded/folded.h"

#include "sim/engines/conclusion.h"
#include "sim/engines/folded/cost_model.h"
#include "sim/engines/folded/flows.h"
#include "sim/engines/world.h"
#include "sim/workload/proxy.h"
#include "solver/comm/transport.h"
#include "solver/support/memory.h"

#include <math.h>
#include <simgrid/link.h>
#include <simgrid/semaphore.h>

enum { BULK, SUPERMEN, ACTOR_COUNT };

typedef struct {
    Network *network;
    Traffic *traffic;
    Execution *execution;
    GArray *struck; /* of CellId: those that listed faults strike, and all that are lost so far */
    Proxy proxy;
    Problem problem; /* the job's, with a starting guess that scales the lost values */
    const HeadStart *head_start;
    double loss_scale;
    double coarse_growth;          /* the job's coarse iterations over the proxy's */
    const FaultResponse *response; /* the latest that lost data */
    GPtrArray *incidents;          /* their counterparts on the proxy */
    const Incident *incident;
    double slack_s[ACTOR_COUNT]; /* of each one's latest cycle */
    sg_sem_t wakeup;
    bool over;
} FoldedSolve;

typedef struct {
    FoldedSolve *solve;
    Transport transport;
    RankClock clock;
    RankTimer timer;
    CostModel model;
    const Layout *priced; /* the job's layout that the cost model is for */
} Actor;

/* The job's layout that a layout of the proxy stands for. */
static const Layout *real_layout(const FoldedSolve *solve, const Layout *layout)
{
    if (!solve->incident)
        return solve->execution->job->workload.layout;
    const Incident *real = solve->response->incident;
    return layout == solve->incident->local     ? real->local
           : layout == solve->incident->healthy ? real->healthy
                                                : real->after;
}

static void move_cost_model(Actor *actor, const Layout *layout)
{
    const FoldedSolve *solve = actor->solve;
    const Allocation *allocation = &solve->execution->allocation;
    CostModel *model = &actor->model;
    if (actor->transport.rank == SUPERMEN) {
        int refinements = solve->execution->job->workload.size.refinements;
        traffic_free(model->traffic);
        model->traffic =
            traffic_create(solve->network, allocation, layout, solve->execution->job->window_ranks);
        model->levels.coarsest = incident_local_coarsest(solve->response->splits, refinements);
        model->levels.finest = refinements - solve->response->splits;
    } else if (solve->response) {
        const Incident *real = solve->response->incident;
        traffic_change(model->traffic, allocation, layout, real->lost, real->lost_count);
    }
    model->reduce_s = network_reduce_s(solve->network, allocation, &layout->team);
    actor->priced = layout;
}

static void performed(void *context, const Operation *operation)
{
    Actor *actor = context;
    const Layout *layout = real_layout(actor->solve, operation->layout);
    if (layout != actor->priced)
        move_cost_model(actor, layout);
    Operation real = *operation;
    if (actor->transport.rank == BULK)
        real.coarse_iterations = (int)lround(real.coarse_iterations * actor->solve->coarse_growth);
    OperationCost cost = cost_model_price(&actor->model, &real);
    actor->clock.ahead_s += cost.seconds;
    if (cost.slack_s > 0)
        actor->solve->slack_s[actor->transport.rank] = cost.slack_s;
    rank_timer_waited(&actor->timer, cost.seconds - cost.compute_s - cost.coarse_s);
    rank_timer_sent(&actor->timer, cost.messages);
    rank_timer_performed(&actor->timer, &real);
    actor->timer.open.coarse_s += cost.coarse_s;
}

/* The links get to work when the first sender is ready, `slack_s` before the actor's clock. */
static void pay_for_copies(Actor *actor, const Copies *copies, bool counts_messages, double slack_s)
{
    const FoldedSolve *solve = actor->solve;
    CopyCost cost = flows_price_copies(solve->network, &solve->execution->allocation, copies,
                                       solve->execution->job->workload.size.refinements);
    actor->clock.ahead_s += fmax(cost.one_message_s, cost.seconds - slack_s);
    rank_timer_sent(&actor->timer, counts_messages ? cost.messages : 0);
}

/* The actors' own messages take no time: they only order events. The heirs are supermen, so it is
 * they who pay for handing back, while the healthy ranks may still be cycling. */
static void post(void *context, Exchange *exchange)
{
    Actor *actor = context;
    if (exchange->kind == EXCHANGE_HANDBACK && actor->transport.rank == SUPERMEN)
        pay_for_copies(actor, &actor->solve->response->incident->handback, true,
                       actor->solve->slack_s[SUPERMEN]);
    if (exchange->count > 0)
        rank_clock_synchronise(&actor->clock);
    transport_post(&actor->transport, exchange);
}

static void complete(void *context, Exchange *exchange)
{
    Actor *actor = context;
    bool receives = actor->transport.rank == SUPERMEN;
    if (exchange->count > 0)
        rank_clock_synchronise(&actor->clock);
    transport_complete(&actor->transport, exchange);
    if (exchange->kind == EXCHANGE_RESCUE || (exchange->kind == EXCHANGE_UPDATE && receives))
        pay_for_copies(actor, &actor->solve->response->incident->rescue, receives,
                       exchange->kind == EXCHANGE_RESCUE && receives ? 0
                                                                     : actor->solve->slack_s[BULK]);
    if (exchange->kind == EXCHANGE_REJOIN)
        pay_for_copies(actor, &actor->solve->response->incident->rejoin, true, 0);
}

/* A team of one actor pays for its reductions with the operation that holds them. */
static void reduce(void *context, const Team *team, Sum *sums, int count)
{
    Actor *actor = context;
    const FoldedSolve *solve = actor->solve;
    if (team->count == 1)
        return;
    rank_clock_synchronise(&actor->clock);
    transport_reduce(&actor->transport, team, sums, count);
    actor->clock.ahead_s += network_reduce_s(solve->network, &solve->execution->allocation,
                                             &solve->response->incident->everyone);
}

static double scaled_guess(const void *data, Point at)
{
    const FoldedSolve *solve = data;
    const Problem *problem = &solve->execution->job->workload.problem;
    return (1 - solve->loss_scale) * problem->boundary(problem->data, at);
}

static void plan_on_proxy(FoldedSolve *solve, const FaultResponse *response)
{
    const Incident *real = response->incident;
    g_array_append_vals(solve->struck, real->lost, (guint)real->lost_count);
    ProxyLoss loss = proxy_map_loss(&solve->proxy, solve->struck, real->lost, real->lost_count);
    g_autofree Rank *heirs = NEW(Rank, loss.count); /* all BULK */
    Incident *incident =
        incident_create(solve->proxy.layout,
                        &(Loss){real->strategy, loss.cells, heirs, loss.count, (Rank[]){SUPERMEN},
                                response->solves_locally, response->splits});
    g_free(loss.cells);
    g_ptr_array_add(solve->incidents, incident);
    solve->incident = incident;
    solve->response = response;
    solve->loss_scale = loss.scale;
    solve->problem.guess = loss.scale == 1 ? NULL : scaled_guess;
    solve->problem.guess_data = solve;
}

static FaultNotice review(void *context, const SolveState *state)
{
    Actor *actor = context;
    FoldedSolve *solve = actor->solve;
    const FaultResponse *response = execution_review(
        solve->execution, state,
        history_elapsed_s(&solve->execution->history, rank_clock_now_s(&actor->clock)));
    if (!response || !response->incident)
        return fault_response_notice(response);
    actor->clock.ahead_s += solve->execution->pause_s;
    rank_clock_synchronise(&actor->clock);
    plan_on_proxy(solve, response);
    if (response->solves_locally)
        sg_sem_release(solve->wakeup);
    return (FaultNotice){.incident = solve->incident};
}

static const Incident *stand_by(void *context, SolveState *state)
{
    Actor *actor = context;
    const FoldedSolve *solve = actor->solve;
    sg_sem_acquire(solve->wakeup);
    if (solve->over)
        return NULL;
    *state = solve->response->state;
    rank_timer_resume(&actor->timer, state);
    actor->priced = NULL;
    return solve->incident;
}

static void report(void *context, Event event, const SolveState *state)
{
    Actor *actor = context;
    rank_timer_report(&actor->timer, event, state, rank_clock_now_s(&actor->clock));
    execution_announce(actor->solve->execution, event, state);
}

static void before_cycle(void *context, const Region *region)
{
    Actor *actor = context;
    actor->clock.ahead_s += execution_checkpoint(actor->solve->execution, &actor->timer, region);
}

static void roll_back(void *context, Region *region)
{
    execution_restore(((Actor *)context)->solve->execution, region);
}

static void run_actor(void *context, Rank rank)
{
    FoldedSolve *solve = context;
    const Job *job = solve->execution->job;
    Actor actor = {
        .solve = solve,
        .transport = {MPI_COMM_WORLD, rank, false},
        .timer.history = &solve->execution->history,
        .model = {.traffic = rank == BULK ? solve->traffic : NULL,
                  .allocation = &solve->execution->allocation,
                  .levels = workload_solve_setup(&job->workload).region},
    };
    Hooks hooks = {&actor, post, complete, reduce, NULL, NULL, performed};
    SolveSetup setup = proxy_solve_setup(&solve->proxy);
    setup.region.problem = &solve->problem;
    setup.region.rank = rank;
    setup.head_start = solve->head_start;
    setup.region.hooks = &hooks;
    setup.supervisor = (Supervisor){review, stand_by, report, before_cycle, roll_back};

    Region *region = NULL;
    SolveStatus status = solve_run(&setup, &region);
    execution_finish_rank(solve->execution, status, region);
    solve->over = true;
    sg_sem_release(solve->wakeup);
}

Traffic *folded_route(Network *network, const Job *job)
{
    Allocation allocation = allocation_create(&job->machine, false, (Distance){0});
    Traffic *traffic =
        traffic_create(network, &allocation, job->workload.layout, job->window_ranks);
    allocation_clear(&allocation);
    return traffic;
}

void folded_prepare(Traffic *traffic, const Job *job)
{
    Allocation allocation = allocation_create(&job->machine, false, (Distance){0});
    CostModel model = {traffic, &allocation, .levels = workload_solve_setup(&job->workload).region};
    cost_model_price(&model, &(Operation){.method = job->workload.cycle.cycle,
                                          .repeats = 1,
                                          .coarse_solves = 1,
                                          .coarse_iterations = 2});
    cost_model_price(&model, &(Operation){.method = METHOD_NORM});
    allocation_clear(&allocation);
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

static GArray *listed_cells(const Job *job)
{
    GArray *cells = g_array_new(false, false, sizeof(CellId));
    const GArray *listed = job->faults.listed;
    for (guint i = 0; i < listed->len; i++) {
        g_autoptr(GArray) own =
            workload_struck_cells(&job->workload, &job->machine, &g_array_index(listed, Fault, i));
        g_array_append_vals(cells, own->data, own->len);
    }
    return cells;
}

static void free_incident(void *incident)
{
    incident_destroy(incident);
}

Outcome *folded_solve(Network *network, Traffic *traffic, const SharedNumerics *shared,
                      Execution *execution, GError **error)
{
    const Job *job = execution->job;
    g_autoptr(GArray) struck = listed_cells(job);
    g_autoptr(GPtrArray) incidents = g_ptr_array_new_with_free_func(free_incident);
    FoldedSolve solve = {
        .network = network,
        .traffic = traffic,
        .execution = execution,
        .struck = struck,
        .proxy = proxy_create(&job->workload, job->workload.computed),
        .problem = job->workload.problem,
        .coarse_growth = shared_numerics_coarse_growth(shared, job),
        .head_start = shared_numerics_head_start(shared, execution->request),
        .incidents = incidents,
        .wakeup = sg_sem_init(0),
    };
    int host = job->machine.placement->host_of_rank[0];
    make_loopback_free(network, host);
    Outcome *outcome =
        world_run(network, (int[]){host, host}, ACTOR_COUNT, run_actor, &solve, error)
            ? conclude(execution, error)
            : NULL;
    proxy_clear(&solve.proxy);
    return outcome;
}
