#include "sim/engines/folded/cost_model.h"

#include "solver/multigrid/multigrid.h"

typedef struct {
    const CostModel *model;
    OperationCost cost;
    GArray *supersteps; /* since all ranks last met; the last one is open */
    bool in_coarse_solve;
} Rehearsal;

static Superstep *open_superstep(const Rehearsal *rehearsal)
{
    return &g_array_index(rehearsal->supersteps, Superstep, rehearsal->supersteps->len - 1);
}

/* All ranks meet, and then wait for `then_s` more. */
static void synchronise(Rehearsal *rehearsal, double then_s)
{
    GArray *supersteps = rehearsal->supersteps;
    SuperstepCost steps =
        traffic_cost(rehearsal->model->traffic, rehearsal->model->allocation,
                     &g_array_index(supersteps, Superstep, 0), (int)supersteps->len);
    OperationCost *cost = &rehearsal->cost;
    cost->seconds += steps.seconds + then_s;
    cost->slack_s = steps.slack_s;
    if (rehearsal->in_coarse_solve)
        cost->coarse_s += steps.seconds + then_s;
    else
        cost->compute_s += steps.compute_s;
    g_array_set_size(g_array_set_size(supersteps, 0), 1);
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
    open_superstep(rehearsal)->n = exchange->n;
    g_array_set_size(rehearsal->supersteps, rehearsal->supersteps->len + 1);
    rehearsal->cost.messages += traffic_messages(rehearsal->model->traffic);
}

static void reduce(void *context, const Team *team, Sum *sums, int count)
{
    (void)team, (void)sums, (void)count;
    Rehearsal *rehearsal = context;
    synchronise(rehearsal, rehearsal->model->reduce_s);
}

static void coarse_solve(void *context, bool begins)
{
    Rehearsal *rehearsal = context;
    synchronise(rehearsal, 0);
    rehearsal->in_coarse_solve = begins;
}

OperationCost cost_model_price(const CostModel *model, const Operation *operation)
{
    g_autoptr(GArray) supersteps = g_array_set_size(g_array_new(false, true, sizeof(Superstep)), 1);
    Rehearsal rehearsal = {.model = model, .supersteps = supersteps};
    Hooks hooks = {&rehearsal, post, hooks_serial().complete, reduce, charge, coarse_solve, NULL};
    RegionSetup setup = model->levels;
    setup.hooks = &hooks;
    multigrid_rehearse(&setup, operation);
    synchronise(&rehearsal, 0);
    return rehearsal.cost;
}
