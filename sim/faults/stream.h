/* A schedule's random and logged faults, in time order and without end. The sequence depends only
 * on the seed and the replica, never on what the job does about them. */
#pragma once

#include "sim/faults/schedule.h"

typedef struct FaultStream FaultStream;

/* A run plays the log once, from its start. */
FaultStream *stream_of_run(const FaultSchedule *schedule, const Machine *machine);

/* A campaign's replicas go round and round it. Unless it has a start, all but replica 0 begin at
 * random times. Each draws its own nodes for the places that the platform lacks. */
FaultStream *stream_of_replica(const FaultSchedule *schedule, const Machine *machine,
                               int spare_nodes, int replica);

/* Takes NULL. */
void stream_free(FaultStream *stream);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FaultStream, stream_free)

/* The time of the next fault; infinite if there is none. */
double stream_next_s(const FaultStream *stream);

/* Takes that fault out of the stream. There must be one. */
Fault stream_take(FaultStream *stream);

/* A number from 0 to below 1, for what else is random about the fault just taken. It changes no
 * later fault's time. A replica's stream alone has them. */
double stream_uniform(FaultStream *stream);
