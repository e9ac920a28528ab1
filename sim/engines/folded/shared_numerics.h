/* The numerics that the folded solves on one machine have in common. They need no platform, so a
 * thread does them while SimGrid loads one. */
#pragma once

#include "sim/engines/request.h"

typedef struct SharedNumerics SharedNumerics;

/* Starts on them for an array of SolveRequests, which it takes over and which may be empty. */
SharedNumerics *shared_numerics_start(GArray *requests);

/* Waits for the thread, which must have ended before a fork. */
void shared_numerics_wait(SharedNumerics *shared);

/* The job's coarse iterations over its proxy's. */
double shared_numerics_coarse_growth(const SharedNumerics *shared, const Job *job);

/* The first cycles of the request's proxy, or NULL if this solve must do its own. */
const HeadStart *shared_numerics_head_start(const SharedNumerics *shared,
                                            const SolveRequest *request);

/* Gives back the head start's memory, once every worker has its copy. */
void shared_numerics_release(SharedNumerics *shared);
