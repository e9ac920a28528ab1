/* The smpi engine: every rank is a SimGrid actor on its own host, and every message is simulated.
 */
#pragma once

#include "sim/engines/execution.h"
#include "sim/machine/network.h"
#include "sim/result/outcome.h"

/* Runs the solve, and concludes it. Uses up the process's one simulation. */
Outcome *smpi_solve(Network *network, Execution *execution, GError **error);
