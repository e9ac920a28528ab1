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

typedef struct {
    const SolveRequest *request;
    const Job *job; /* the request's */
    ProgressListener listener;
    Allocation allocation;
    FaultHandler fault_handler;
    CheckpointTimer checkpoint_timer;
    CheckpointStore checkpoint_store;
    EnergyMeter energy;
    History history;
    int reviewed_stage;
    double pause_s;       /* from the quiet point of the latest loss until the job moves again */
    GError *export_error; /* the first, which fails the solve at its end */
} Execution;

/* The request must outlive it. */
Execution *execution_create(const SolveRequest *request, Distance distance, double partner_copy_s,
                            ProgressListener listener);
void execution_free(Execution *execution);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Execution, execution_free)

/* Lets the faults that are due take effect, and decides on a checkpoint. NULL if none is due.
 * Asking again about the same stage gives the same answer. */
const FaultResponse *execution_review(Execution *execution, const SolveState *state, double time_s);

/* Saves a rank's region if a checkpoint is due, and returns the seconds that it must spend on that.
 */
double execution_checkpoint(Execution *execution, RankTimer *timer, const Region *region);

/* Gives a rank's region the values that the job has gone back to. */
void execution_restore(const Execution *execution, Region *region);

/* Passes the progress on, if the event ends a stage. One rank calls it. */
void execution_announce(const Execution *execution, Event event, const SolveState *state);

/* Notes how solve_run ended on a rank, writes its fields if they are wanted, and destroys its
 * region, which may be NULL. */
void execution_finish_rank(Execution *execution, SolveStatus status, Region *region);
