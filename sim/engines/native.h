/* Starting the native engine: the same solver on real MPICH processes. */
#pragma once

#include "sim/engines/channel.h"
#include "sim/job/job.h"

/* Replaces this process by the launcher, with the channel as its output. `launcher` is a command
 * that takes "-n COUNT PROGRAM..."; without one MPICH runs on this computer alone. Returns only on
 * failure. */
void native_exec(const Job *job, bool faulty, const char *launcher, const Channel *channel,
                 GError **error);

/* Starts `program`, one of our own, as `count` processes in the same way. */
void native_exec_program(const char *program, int count, const GPtrArray *arguments,
                         const char *launcher, const Channel *channel, GError **error);
