#include "sim/engines/folded/folded.h"

#include "sim/engines/actors/simulation.h"
#include "sim/engines/conclusion.h"
#include "sim/engines/folded/cost_model.h"
#include "sim/machine/network_prices.h"
#include "sim/workload/proxy.h"
#include "solver/multigrid/multigrid.h"
#include "solver/support/memory.h"

#include <math.h>

enum { BULK, SUPERMEN, ACTOR_COUNT };

typedef struct {
    Simulation simulation;
    SlowMachine machine;
    Traffic *traffic;
    Execution *execution;
    GArray *struck; /* of CellId: those that listed faults strike, and all that are lost so far */
    Proxy proxy;
    Problem problem; /* the job's, with a starting guess that scales the lost values */
    const HeadStart *head_start;
    double loss_scale;
    double coarse_growth; /* the job's coarse iterations over the proxy's */
    GPtrArray *incidents; /* the losses' counterparts on the proxy */
    const Incident *incident;
    double slack_s[ACTOR_COUNT]; /* of each one's latest cycle */
} FoldedSolve;

typedef struct {
    Actor actor;
    FoldedSolve *solve;
    Rank rank;
    CostModel model;
    const Layout *priced; /* the job's layout that the cost model is for */
} FoldedRank;

static const Incident *real_incident(const FoldedSolve *solve)
{
    return solve->simulation.loss->incident;
}

/* The job's layout that a layout of the proxy stands for. */
static const Layout *real_layout(const FoldedSolve *solve, const Layout *layout)
{
    if (!solve->incident)
        return solve->execution->job->workload.layout;
    const Incident *real = real_incident(solve);
    return layout == solve->incident->local     ? real->local
           : layout == solve->incident->healthy ? real->healthy
                                                : real->after;
}

static void move_cost_model(FoldedRank *self, const Layout *layout)
{
    const FoldedSolve *solve = self->solve;
    const FaultResponse *loss = solve->simulation.loss;
    Network *network = solve->machine.network;
    const Allocation *allocation = &solve->execution->allocation;
    CostModel *model = &self->model;
    if (self->rank == SUPERMEN) {
        int refinements = solve->execution->job->workload.size.refinements;
        traffic_free(model->traffic);
        model->traffic =
            traffic_create(network, allocation, layout, solve->execution->job->window_ranks);
        model->levels.coarsest = incident_local_coarsest(loss->splits, refinements);
        model->levels.finest = refinements - loss->splits;
    } else if (loss) {
        traffic_change(model->traffic, allocation, layout, loss->incident->lost,
                       loss->incident->lost_count);
    }
    model->reduce_s = network_reduce_s(network, allocation, &layout->team);
    self->priced = layout;
}

/* The job's operation for one of the proxy's, with the cost model made ready for it. */
static Operation real_operation(FoldedRank *self, const Operation *operation)
{
    const Layout *layout = real_layout(self->solve, operation->layout);
    if (layout != self->priced)
        move_cost_model(self, layout);
    Operation real = *operation;
    if (self->rank == BULK)
        real.coarse_iterations = (int)lround(real.coarse_iterations * self->solve->coarse_growth);
    return real;
}

static void performed(void *context, const Operation *operation)
{
    FoldedRank *self = context;
    Actor *actor = &self->actor;
    Operation real = real_operation(self, operation);
    OperationCost cost = cost_model_price(&self->model, &real, actor_elapsed_s(actor));
    actor->endpoint.ahead_s += cost.seconds;
    if (cost.slack_s > 0)
        self->solve->slack_s[self->rank] = cost.slack_s;
    rank_timer_waited(&actor->timer, cost.seconds - cost.compute_s - cost.coarse_s);
    rank_timer_sent(&actor->timer, cost.messages);
    rank_timer_performed(&actor->timer, &real);
    actor->timer.open.coarse_s += cost.coarse_s;
}

/* The actor's clock stands at the operation's start. The price of each part of one takes a replay
 * of its own, so it is found only if a loss is near. */
static bool proceed(void *context, const Operation *operation)
{
    FoldedRank *self = context;
    const Execution *execution = self->solve->execution;
    if (isinf(execution->next_loss_s) && execution->next_loss_exchange == 0)
        return true;
    Operation real = real_operation(self, operation);
    double start_s = actor_elapsed_s(&self->actor);
    double after_s = cost_model_price(&self->model, &real, start_s).seconds;
    if (real.method != METHOD_NORM &&
        (start_s + after_s >= execution->next_loss_s || execution->next_loss_exchange > 0))
        after_s = cost_model_price_so_far(&self->model, &real, start_s);
    return actor_proceed(&self->actor, operation, after_s);
}

typedef struct {
    const FoldedSolve *solve;
    const Copies *copies;
    int components;
    double slack_s;
    double messages;
} PricedCopies;

static double price_copies(void *context, const Allocation *allocation, GQuark conditions)
{
    (void)conditions;
    PricedCopies *priced = context;
    CopyCost cost = flows_price_copies(priced->solve->machine.network, allocation, priced->copies,
                                       priced->components,
                                       priced->solve->execution->job->workload.size.refinements);
    priced->messages = cost.messages;
    return fmax(cost.one_message_s, cost.seconds - priced->slack_s);
}

/* The links get to work when the first sender is ready, `slack_s` before the actor's clock. */
static void pay_for_copies(FoldedRank *self, const Copies *copies, int components,
                           bool counts_messages, double slack_s)
{
    PricedCopies priced = {self->solve, copies, components, .slack_s = slack_s};
    self->actor.endpoint.ahead_s += conditions_duration_s(
        &self->solve->machine, actor_elapsed_s(&self->actor), price_copies, &priced);
    rank_timer_sent(&self->actor.timer, counts_messages ? priced.messages : 0);
}

/* The actors' own messages take no time: they only order events. The heirs are supermen, so it is
 * they who pay for handing back, while the healthy ranks may still be cycling. */
static void post(void *context, Exchange *exchange)
{
    FoldedRank *self = context;
    if (exchange->kind == EXCHANGE_HANDBACK && self->rank == SUPERMEN)
        pay_for_copies(self, &real_incident(self->solve)->handback, exchange->components, true,
                       self->solve->slack_s[SUPERMEN]);
    endpoint_post(&self->actor.endpoint, exchange);
}

static bool complete(void *context, Exchange *exchange)
{
    FoldedRank *self = context;
    const FoldedSolve *solve = self->solve;
    bool receives = self->rank == SUPERMEN;
    if (!endpoint_complete(&self->actor.endpoint, exchange))
        return false;
    if (exchange->kind == EXCHANGE_RESCUE || (exchange->kind == EXCHANGE_UPDATE && receives))
        pay_for_copies(self, &real_incident(solve)->rescue, exchange->components, receives,
                       exchange->kind == EXCHANGE_RESCUE && receives ? 0 : solve->slack_s[BULK]);
    if (exchange->kind == EXCHANGE_REJOIN)
        pay_for_copies(self, &real_incident(solve)->rejoin, exchange->components, true, 0);
    return true;
}

/* A team of one actor pays for its reductions with the operation that holds them. */
static bool reduce(void *context, const Team *team, Sum *sums, int count)
{
    Actor *actor = &((FoldedRank *)context)->actor;
    return team->count == 1 ||
           allreduces_reduce(actor->simulation->allreduces, &actor->endpoint, team, sums, count);
}

static double allreduce_price(void *context, const Team *team)
{
    (void)team;
    const FoldedSolve *solve = context;
    return network_reduce_s(solve->machine.network, &solve->execution->allocation,
                            &real_incident(solve)->everyone);
}

static Rank actor_of(const Victim *victim)
{
    return victim->is_superman ? SUPERMEN : BULK;
}

static void scaled_guess(const void *data, Point at, double *values)
{
    const FoldedSolve *solve = data;
    const Problem *problem = &solve->execution->job->workload.problem;
    problem->boundary(problem->data, at, values);
    for (int i = 0; i < equation_components(problem->equation); i++)
        values[i] *= 1 - solve->loss_scale;
}

static void plan_on_proxy(void *context, const FaultResponse *response)
{
    FoldedSolve *solve = context;
    const Incident *real = response->incident;
    if (!real)
        return;
    g_array_append_vals(solve->struck, real->lost, (guint)real->lost_count);
    ProxyLoss loss = proxy_map_loss(&solve->proxy, solve->struck, real->lost, real->lost_count);
    if (execution_abandoned_recovery(solve->execution))
        proxy_keep_lost(&loss, solve->incident);
    g_autofree Rank *heirs = NEW(Rank, loss.count); /* all BULK */
    Incident *incident = incident_create(
        solve->proxy.layout, &(Loss){real->strategy, loss.cells, heirs, loss.count,
                                     (Rank[]){SUPERMEN}, response->solves_locally, response->splits,
                                     .follows_interruption = real->follows_interruption});
    g_free(loss.cells);
    g_ptr_array_add(solve->incidents, incident);
    solve->incident = incident;
    solve->loss_scale = loss.scale;
    solve->problem.guess = loss.scale == 1 ? NULL : scaled_guess;
    solve->problem.guess_data = solve;
    blocking_wake(solve->simulation.blocking, SUPERMEN);
}

static FaultNotice pause_for(FoldedRank *self, const FaultResponse *response)
{
    if (!response || !response->incident)
        return fault_response_notice(response);
    actor_move_to(&self->actor, response->time_s + response->pause_s);
    self->priced = self->rank == SUPERMEN ? NULL : self->priced;
    return (FaultNotice){.incident = self->solve->incident};
}

static FaultNotice review(void *context, const SolveState *state)
{
    FoldedRank *self = context;
    return pause_for(self, actor_review(&self->actor, state));
}

static FaultNotice regroup(void *context, SolveState *state, bool has_cycled)
{
    FoldedRank *self = context;
    return pause_for(self, actor_regroup(&self->actor, state, has_cycled));
}

static SpareFate fate(const Actor *actor)
{
    const FaultResponse *loss = actor->simulation->loss;
    return loss != actor->loss && loss->solves_locally ? SPARE_IS_CALLED : SPARE_WAITS;
}

static const Incident *stand_by(void *context, SolveState *state)
{
    FoldedRank *self = context;
    return pause_for(self, actor_stand_by(&self->actor, state, fate)).incident;
}

static void report(void *context, Event event, const SolveState *state)
{
    FoldedRank *self = context;
    rank_timer_report(&self->actor.timer, event, state, endpoint_now_s(&self->actor.endpoint));
    execution_announce(self->solve->execution, event, state);
}

static void before_cycle(void *context, Region *region)
{
    FoldedRank *self = context;
    self->actor.endpoint.ahead_s +=
        execution_begin_cycle(self->solve->execution, &self->actor.timer, region);
}

static void roll_back(void *context, Region *region)
{
    execution_restore(((FoldedRank *)context)->solve->execution, region);
}

static void run_actor(void *context, Rank rank)
{
    FoldedSolve *solve = context;
    const Execution *execution = solve->execution;
    FoldedRank self = {actor_start(&solve->simulation, rank), solve, rank,
                       .model = {rank == BULK ? solve->traffic : NULL, &solve->machine,
                                 .levels = workload_solve_setup(&execution->job->workload).region}};
    Hooks hooks = {&self, post, complete,  reduce,
                   NULL,  NULL, performed, execution_is_instant(execution) ? proceed : NULL};
    SolveSetup setup = proxy_solve_setup(&solve->proxy);
    setup.region.problem = &solve->problem;
    setup.region.rank = rank;
    setup.head_start = solve->head_start;
    setup.region.hooks = &hooks;
    setup.detects_corruption = execution_detects_corruption(execution);
    setup.supervisor =
        (Supervisor){review, stand_by, report, before_cycle, roll_back, regroup, NULL};

    Region *region = NULL;
    SolveStatus status = solve_run(&setup, &region);
    traffic_free(rank == BULK ? NULL : self.model.traffic);
    actor_finish(&self.actor, status, region);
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
    SlowMachine machine = {.allocation = &allocation, .slowdowns = &(Slowdowns){0}};
    CostModel model = {traffic, &machine, .levels = workload_solve_setup(&job->workload).region};
    Operation cycle = {.method = job->workload.cycle.cycle,
                       .repeats = 1,
                       .coarse_solves = 1,
                       .coarse_iterations = 2,
                       .pieces = job->workload.problem.equation->multipliers};
    cost_model_price(&model, &cycle, 0);
    cycle.method = multigrid_next_method(&job->workload.cycle, 0);
    if (cycle.method != job->workload.cycle.cycle)
        cost_model_price(&model, &cycle, 0);
    cost_model_price(&model, &(Operation){.method = METHOD_NORM}, 0);
    allocation_clear(&allocation);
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
    g_autoptr(GArray) slow_links = slow_links_find(network, &execution->slowdowns);
    FoldedSolve solve = {
        .machine = {network, &execution->allocation, &execution->slowdowns, slow_links},
        .traffic = traffic,
        .execution = execution,
        .struck = struck,
        .proxy = proxy_create(&job->workload, job->workload.computed),
        .problem = job->workload.problem,
        .coarse_growth = shared_numerics_coarse_growth(shared, job),
        .head_start = shared_numerics_head_start(shared, execution->request),
        .incidents = incidents,
    };
    int host = job->machine.placement->host_of_rank[0];
    network_free_loopback(network, host);
    EngineParts engine = {&solve,   (int[]){host, host}, ACTOR_COUNT,   false,
                          actor_of, allreduce_price,     plan_on_proxy, run_actor};
    Outcome *outcome = simulation_run(&solve.simulation, network, execution, engine, error)
                           ? conclude(execution, error)
                           : NULL;
    proxy_clear(&solve.proxy);
    return outcome;
}
