/* The folded engine: millions of ranks in two actors.
 *
 * One actor stands for all working ranks and one for the supermen. They run the real solver and
 * recovery code under SMPI, on the whole mesh or on a proxy, and after each operation they sleep
 * for what it costs the whole machine. Two are enough because the solver's numbers do not depend on
 * its ranks. Faults strike the real mesh, and all costs are the real mesh's too. */
#pragma once

#include "sim/engines/execution.h"
#include "sim/engines/folded/shared_numerics.h"
#include "sim/engines/folded/traffic.h"

/* The traffic of a job before any fault. */
Traffic *folded_route(Network *network, const Job *job);

/* Has the traffic remember the job's fault-free costs, for all solves that are forked later. */
void folded_prepare(Traffic *traffic, const Job *job);

/* Runs the solve, and concludes it. Uses up the traffic and the process's one simulation. */
Outcome *folded_solve(Network *network, Traffic *traffic, const SharedNumerics *shared,
                      Execution *execution, GError **error);
