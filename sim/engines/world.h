/* An MPI program under SMPI, embedded in this process. It can run once. */
#pragma once

#include "sim/machine/network.h"

typedef void (*RankBody)(void *context, Rank rank);

/* Runs `body` as each of `count` ranks, between MPI_Init and MPI_Finalize. An error if one did not
 * return, since SimGrid ends a deadlock as if all were well. */
bool world_run(const Network *network, const int *host_of_rank, int count, RankBody body,
               void *context, GError **error);

/* Turns a host off as soon as its ranks have returned. No message to them may be under way. */
void world_fail_host(int host);

/* A rank's view of simulated time. Delays are added up, and slept off only when the rank next
 * meets another, since each sleep costs as much wall time as a message. */
typedef struct {
    double ahead_s;
} RankClock;

/* The time as the rank sees it. */
double rank_clock_now_s(const RankClock *clock);

/* Sleeps until SimGrid's clock has caught up. */
void rank_clock_synchronise(RankClock *clock);
