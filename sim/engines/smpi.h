/* The smpi engine: every rank is a SimGrid actor on its own host, and every message is simulated.
 */
#pragma once

#include "sim/engines/channel.h"
#include "sim/engines/network.h"
#include "sim/faults/director.h"

/* Returns the solve's outcome. Uses up the process's one simulation. */
json_t *smpi_solve(Network *network, Director *director, const Channel *channel, GError **error);
