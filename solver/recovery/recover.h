/* Local, Dirichlet-Dirichlet and Dirichlet-Neumann recovery: Algorithms 1 and 2 of Huber, Gmeiner,
 * Ruede and Wohlmuth, "Resilience for Multigrid Software at the Extreme Scale". */
#pragma once

#include "solver/recovery/setup.h"

typedef struct {
    /* The rank's region in the rejoined domain, or NULL for a superman that is a spare again. After
     * an interruption it has the rank's healthy cells, if any, and is fit only for a new incident.
     */
    Region *region;
    bool is_interrupted;
    int rounds;         /* the cycles that a complete recovery counts for */
    int healthy_cycles; /* those of them in which this rank's cells got their coarse correction */
} RecoveryEnd;

/* Plays this rank's roles in an incident: healthy rank, superman, heir. Takes over `region`, what
 * the fault left of the rank's region or NULL on a spare. */
RecoveryEnd recover(const SolveSetup *setup, const Incident *incident, Region *region,
                    const SolveState *state);

/* Local cycles that the supermen have done after `rounds` healthy cycles. */
int recover_faulty_cycles(const RecoverySettings *settings, int rounds);
