#include "sim/engines/folded/tariff.h"

#include "solver/multigrid/multigrid.h"

typedef struct {
    const Tariff *tariff;
    Bill bill;
    GArray *strides; /* since all ranks last met; the last one is open */
    bool in_coarse_solve;
} Rehearsal;

static Stride *open_stride(const Rehearsal *rehearsal)
{
    return &g_array_index(rehearsal->strides, Stride, rehearsal->strides->len - 1);
}

/* All ranks meet, and then wait for `then_s` more. */
static void meet(Rehearsal *rehearsal, double then_s)
{
    GArray *strides = rehearsal->strides;
    Quote quote = traffic_quote(rehearsal->tariff->traffic, rehearsal->tariff->pool,
                                &g_array_index(strides, Stride, 0), (int)strides->len);
    Bill *bill = &rehearsal->bill;
    bill->seconds += quote.seconds + then_s;
    if (rehearsal->in_coarse_solve)
        bill->coarse_s += quote.seconds + then_s;
    else
        bill->compute_s += quote.compute_s;
    g_array_set_size(g_array_set_size(strides, 0), 1);
}

static void charge(void *context, Work per_cell, int cells)
{
    (void)cells;
    Stride *stride = open_stride(context);
    stride->work = work_sum(stride->work, per_cell);
}

/* A stride covers both phases. */
static void post(void *context, Exchange *exchange)
{
    Rehearsal *rehearsal = context;
    if (exchange->kind != EXCHANGE_SHARES)
        return;
    open_stride(rehearsal)->n = exchange->n;
    g_array_set_size(rehearsal->strides, rehearsal->strides->len + 1);
    rehearsal->bill.messages += traffic_messages(rehearsal->tariff->traffic);
}

static void reduce(void *context, const Team *team, Sum *sums, int count)
{
    (void)team, (void)sums, (void)count;
    Rehearsal *rehearsal = context;
    meet(rehearsal, rehearsal->tariff->reduce_s);
}

static void coarse_solve(void *context, bool begins)
{
    Rehearsal *rehearsal = context;
    meet(rehearsal, 0);
    rehearsal->in_coarse_solve = begins;
}

Bill tariff_price(const Tariff *tariff, const Operation *operation)
{
    g_autoptr(GArray) strides = g_array_set_size(g_array_new(false, true, sizeof(Stride)), 1);
    Rehearsal rehearsal = {.tariff = tariff, .strides = strides};
    Hooks hooks = {&rehearsal, post, hooks_serial().complete, reduce, charge, coarse_solve, NULL};
    RegionSetup setup = tariff->levels;
    setup.hooks = &hooks;
    multigrid_rehearse(&setup, operation);
    meet(&rehearsal, 0);
    return rehearsal.bill;
}
