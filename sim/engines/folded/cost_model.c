#include "sim/engines/folded/cost_model.h"

#include "solver/multigrid/multigrid.h"

typedef struct {
    const CostModel *model;
    double start_s;
    const Operation *end; /* whose last step ends the rehearsal; may be NULL */
    OperationCost cost;
    SuperstepCost last;
    GArray *supersteps; /* since all ranks last met; the last one is open */
    bool in_coarse_solve;
} Rehearsal;

static Superstep *open_superstep(const Rehearsal *rehearsal)
{
    return &g_array_index(rehearsal->supersteps, Superstep, rehearsal->supersteps->len - 1);
}

static double price_supersteps(void *context, const Allocation *allocation, GQuark conditions)
{
    Rehearsal *rehearsal = context;
    const GArray *supersteps = rehearsal->supersteps;
    rehearsal->last = traffic_cost(rehearsal->model->traffic, allocation, conditions,
                                   &g_array_index(supersteps, Superstep, 0), (int)supersteps->len);
    return rehearsal->last.seconds;
}

/* All ranks meet, and then wait for `then_s` more. If a slowdown begins or ends meanwhile, the time
 * is split as it is at the end. */
static void synchronise(Rehearsal *rehearsal, double then_s)
{
    OperationCost *cost = &rehearsal->cost;
    double seconds = conditions_duration_s(
        rehearsal->model->machine, rehearsal->start_s + cost->seconds, price_supersteps, rehearsal);
    SuperstepCost last = rehearsal->last;
    cost->seconds += seconds + then_s;
    cost->slack_s = last.slack_s;
    if (rehearsal->in_coarse_solve)
        cost->coarse_s += seconds + then_s;
    else if (seconds > 0)
        cost->compute_s += last.compute_s * (seconds / last.seconds);
    g_array_set_size(g_array_set_size(rehearsal->supersteps, 0), 1);
}

static void charge(void *context, Work per_cell, int cells)
{
    (void)cells;
    Superstep *superstep = open_superstep(context);
    superstep->work = work_sum(superstep->work, per_cell);
}

/* A superstep covers both phases. */
static void post(void *context, Exchange *exchange)
{
    Rehearsal *rehearsal = context;
    if (exchange->kind != EXCHANGE_SHARES)
        return;
    open_superstep(rehearsal)->payload = (Payload){exchange->n, exchange->components};
    g_array_set_size(rehearsal->supersteps, rehearsal->supersteps->len + 1);
    rehearsal->cost.messages += traffic_messages(rehearsal->model->traffic);
}

static bool reduce(void *context, const Team *team, Sum *sums, int count)
{
    (void)team, (void)sums, (void)count;
    Rehearsal *rehearsal = context;
    synchronise(rehearsal, rehearsal->model->reduce_s);
    return true;
}

static void coarse_solve(void *context, bool begins)
{
    Rehearsal *rehearsal = context;
    synchronise(rehearsal, 0);
    rehearsal->in_coarse_solve = begins;
}

static bool proceed(void *context, const Operation *operation)
{
    const Operation *end = ((Rehearsal *)context)->end;
    return !end || operation->sweeps < end->sweeps || operation->corrections < end->corrections;
}

static OperationCost rehearse(Rehearsal rehearsal, const Operation *operation)
{
    g_autoptr(GArray) supersteps = g_array_set_size(g_array_new(false, true, sizeof(Superstep)), 1);
    rehearsal.supersteps = supersteps;
    Hooks hooks = {&rehearsal, post,   hooks_serial().complete, reduce, charge, coarse_solve,
                   NULL,       proceed};
    RegionSetup setup = rehearsal.model->levels;
    setup.hooks = &hooks;
    multigrid_rehearse(&setup, operation);
    synchronise(&rehearsal, 0);
    return rehearsal.cost;
}

OperationCost cost_model_price(const CostModel *model, const Operation *operation, double start_s)
{
    return rehearse((Rehearsal){model, .start_s = start_s}, operation);
}

double cost_model_price_so_far(const CostModel *model, const Operation *operation, double start_s)
{
    return rehearse((Rehearsal){model, start_s, .end = operation}, operation).seconds;
}
