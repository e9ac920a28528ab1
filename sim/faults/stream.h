/* A job's random and logged faults, in time order and without end. The sequence depends only on the
 * seed and the replica, never on what the job does about them. */
#pragma once

#include "sim/job/job.h"

typedef struct Stream Stream;

/* A run is replica -1: it plays the log once, from its start. A campaign's replicas go round and
 * round it, the first from its start and the others from random times. */
enum { SINGLE_RUN = -1 };

Stream *stream_create(const Job *job, int replica);
void stream_free(Stream *stream);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Stream, stream_free)

/* The time of the next strike; infinite if there is none. */
double stream_next_s(const Stream *stream);
Strike stream_take(Stream *stream);
