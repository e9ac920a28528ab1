/* An MPI program under SMPI, embedded in this process. It can run once. */
#pragma once

#include "sim/machine/network.h"

typedef void (*RankBody)(void *context, Rank rank);

/* Runs `body` as each of `count` ranks, between MPI_Init and MPI_Finalize. An error if one did not
 * return, since SimGrid ends a deadlock as if all were well. */
bool world_run(const Network *network, const int *host_of_rank, int count, RankBody body,
               void *context, GError **error);

/* Turns a host off as soon as its ranks have returned, unless there are helpers. No message to them
 * may be under way. */
void world_fail_host(int host);

/* Starts an actor that is no rank, and that is ended when all ranks have returned. */
sg_actor_t world_start_helper(void (*body)(void *context), void *context);
