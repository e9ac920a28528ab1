/* One replica of a campaign: days of solves under a stream of faults, event by event.
 *
 * Forward recovery stalls the job for the detection delay and for what the real job pays for a
 * fault of that size in that cycle; faults that overlap add up. Rollback loses the work since the
 * last safe point at once. Lost ranks need idle spares, or the job waits for a repair. */
#pragma once

#include "sim/study/fault_costs.h"

/* A replica is given up when it has taken this many times its work. */
enum { MOST_SLOWDOWN = 20 };

typedef struct {
    const Job *job;
    Strategy strategy;
    double work_s;
    bool is_chained;
    const double *cycle_ends_s; /* of the fault-free solve, from 0 */
    int cycles;
    double partner_copy_s, working_w;
    CheckpointPolicy checkpoints;
    FaultCosts *costs;
} ReplicaSetup;

typedef struct {
    bool finished, ran_out;
    double time_s, energy_j, faults;
    double below_s, above_s; /* by how much the costs of its faults may be lower or higher */
    double spares_used, spares_peak; /* nodes: in all, and most that were gone at once */
} Replica;

/* Replicas with the same number meet the same faults. */
Replica replica_run(const ReplicaSetup *setup, int number);
