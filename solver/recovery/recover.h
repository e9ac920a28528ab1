/* Local, Dirichlet-Dirichlet and Dirichlet-Neumann recovery: Algorithms 1 and 2 of Huber, Gmeiner,
 * Ruede and Wohlmuth, "Resilience for Multigrid Software at the Extreme Scale". */
#pragma once

#include "solver/recovery/setup.h"

/* Plays this rank's roles in an incident: healthy rank, superman, heir. Takes over `region`, what
 * the fault left of the rank's region or NULL on a spare, and returns its region in the rejoined
 * domain, or NULL for a superman that is a spare again. Counts the decoupled cycles in `state`. */
Region *recover(const SolveSetup *setup, const Incident *incident, Region *region,
                SolveState *state);

/* Local cycles that the supermen have done after `rounds` healthy cycles. */
int recover_faulty_cycles(const RecoverySettings *settings, int rounds);
