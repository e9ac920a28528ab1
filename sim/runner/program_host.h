/* Starts exafault-ranks, the process that runs a user's program. */
#pragma once

#include "sim/runner/channel.h"

/* In a worker. It waits for that process, which sends the outcome itself. */
bool program_host_run(const SolveRequest *request, const Channel *channel, GError **error);

/* Replaces this process by a debugger's command, with that process as its last arguments. Returns
 * only with an error. */
void program_host_debug(const SolveRequest *request, const char *debugger, GError **error);
