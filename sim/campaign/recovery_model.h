/* What a campaign's recoveries do to a solve, from the responses that runs have measured. */
#pragma once

#include "sim/campaign/outages.h"
#include "sim/campaign/setup.h"

/* The fault-free solve at the setup's bound. */
double recovery_model_solve_cycles(const ReplicaSetup *setup);
double recovery_model_cycle_s(const ReplicaSetup *setup);

typedef struct {
    RecoveryTimes times;
    double left; /* cycles after it, before the solve rounds them up; only with forward recovery */
    double gain; /* the cycles of the solve's own that its rounds get done; likewise */
} ModelledRecovery;

/* Of outages that are recovered as one, when `idle` spare ranks are left after replacing them. With
 * forward recovery the solve had `left` cycles to go. */
ModelledRecovery recovery_model_forward(const ReplicaSetup *setup, const GArray *outages,
                                        double idle, double left);
ModelledRecovery recovery_model_rollback(const ReplicaSetup *setup, const GArray *outages);

/* The cycles that count of so many that a fault has cut short, with instant timing. */
double recovery_model_counted_cycles(const ReplicaSetup *setup, double cycles);

/* The same for the rounds of a recovery that has run for so many cycles' time. */
double recovery_model_counted_rounds(const ReplicaSetup *setup, RecoveryTimes times, double cycles);

/* The whole cycles that follow a recovery: at least one. The draw is one for the whole solve. */
double recovery_model_whole_cycles(const ReplicaSetup *setup, double left, double rounding_draw);
