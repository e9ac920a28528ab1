/* One solve under way: the parts that every engine needs beside its own clock and messages, and the
 * order in which they act at a quiet point.
 *
 * Simulated ranks share one execution. Native processes each have their own, and tell it the same
 * cycles and times, so that all come to the same decisions. */
#pragma once

#include "sim/engines/energy.h"
#include "sim/engines/rank_timer.h"
#include "sim/engines/request.h"
#include "sim/workload/checkpoint_store.h"

/* What the machine's network takes; zero on a real one. */
typedef struct {
    double partner_copy_s;
    double allreduce_s; /* by messages, over the working ranks */
} NetworkPrices;

typedef struct {
    const SolveRequest *request;
    const Job *job; /* the request's */
    ProgressListener listener;
    NetworkPrices prices;
    Allocation allocation;
    Slowdowns slowdowns;
    FaultHandler fault_handler;
    CheckpointTimer checkpoint_timer;
    CheckpointStore checkpoint_store;
    EnergyMeter energy;
    History history;
    SolveState reviewed; /* with which the present stage began */
    /* With instant timing, where that stage will be interrupted if it gets there. */
    double next_loss_s;
    int next_loss_exchange; /* or 0 */
    GError *export_error;   /* the first, which fails the solve at its end */
} Execution;

/* The request must outlive it. */
Execution *execution_create(const SolveRequest *request, Distance distance, NetworkPrices prices,
                            ProgressListener listener);
void execution_free(Execution *execution);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Execution, execution_free)

/* True if crashes interrupt the ranks, and if the solver checks for corruption. */
bool execution_is_instant(const Execution *execution);
bool execution_detects_corruption(const Execution *execution);

/* Lets the faults that are due take effect, and decides on a checkpoint. NULL if none is due.
 * Asking again about the same stage gives the same answer. */
const FaultResponse *execution_review(Execution *execution, const SolveState *state, double time_s);

/* A loss cuts the present stage short at this time, and at this exchange if that is not 0. Takes
 * all faults up to the time at which the survivors know of them. */
const FaultResponse *execution_interrupt(Execution *execution, double time_s, int exchange);

/* The ranks have met after that, and the healthy ones have all done so many cycles. */
void execution_regroup(Execution *execution, int cycles);

/* True if the response's interruption cut a recovery short, and not a cycle. It must be the latest.
 */
bool execution_abandoned_recovery(const Execution *execution);

/* Before a coupled cycle: saves a rank's region if a checkpoint is due, and then flips the bits
 * that are. Returns the seconds that the rank must spend on the first. */
double execution_begin_cycle(Execution *execution, RankTimer *timer, Region *region);

/* Gives a rank's region the values that the job has gone back to. */
void execution_restore(const Execution *execution, Region *region);

/* Passes the progress on, if the event ends a stage. One rank calls it. */
void execution_announce(const Execution *execution, Event event, const SolveState *state);

/* Notes how solve_run ended on a rank, writes its fields if they are wanted, and destroys its
 * region, which may be NULL. */
void execution_finish_rank(Execution *execution, SolveStatus status, Region *region);
