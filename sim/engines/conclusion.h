/* From a finished execution to its outcome. */
#pragma once

#include "sim/engines/execution.h"
#include "sim/result/outcome.h"

/* A new outcome, without the network's figures and the wall time. An error if the solve stopped
 * early, or if an export failed. */
Outcome *conclude(const Execution *execution, GError **error);
