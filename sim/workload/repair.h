/* What the job stands still for between learning of a loss and recovering from it. */
#pragma once

#include "sim/workload/takeover.h"

/* To revoke the communicator, agree on the dead, and make one with the spares. `allreduce_s` is
 * that of a reduction by messages over all working ranks. */
double repair_communicator_s(const Takeover *takeover, double allreduce_s);

/* For the slowest spare of the recovery that has just begun to build its data. */
double repair_setup_s(const Takeover *takeover);
