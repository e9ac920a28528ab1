/* Which hosts a solve used and lost, for the report. */
#pragma once

#include "sim/result/outcome.h"
#include "sim/workload/fault_handler.h"

/* At the end of the solve. The caller frees the runs. */
MachineMap machine_map_create(const FaultHandler *handler);
