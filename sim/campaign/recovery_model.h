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
} ModelledRecovery;

/* Of outages that are recovered as one, when `idle` spare ranks are left after replacing them. With
 * forward recovery the solve had `left` cycles to go. */
ModelledRecovery recovery_model_forward(const ReplicaSetup *setup, const GArray *outages,
                                        double idle, double left);
ModelledRecovery recovery_model_rollback(const ReplicaSetup *setup, const GArray *outages);

/* The whole cycles that follow a recovery: at least one. The draw is one for the whole solve. */
double recovery_model_whole_cycles(const ReplicaSetup *setup, double left, double rounding_draw);
