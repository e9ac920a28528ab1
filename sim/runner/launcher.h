/* Starting our MPI programs. `launcher` is a command that takes "-n COUNT PROGRAM..."; without
 * one MPI runs on this computer alone. */
#pragma once

#include "sim/engines/request.h"
#include "sim/runner/channel.h"

/* Replaces this process by the launcher of `count` processes of `program`, with the channel as its
 * output. Returns only on failure. */
void launcher_exec(const char *program, int count, const GPtrArray *arguments, const char *launcher,
                   const Channel *channel, GError **error);

/* The same for a native solve. */
void launcher_exec_solve(const SolveRequest *request, const char *launcher, const Channel *channel,
                         GError **error);
