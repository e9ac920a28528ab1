/* The numerics that a crew's folded solves have in common. They need no platform, so a thread
 * does them while SimGrid loads one. */
#pragma once

#include "sim/engines/batch.h"

typedef struct Groundwork Groundwork;

/* `members` index the tasks. */
Groundwork *groundwork_begin(const Task *tasks, const GArray *members);

/* Waits for the thread, which must have ended before a fork. */
void groundwork_finish(Groundwork *groundwork);

/* The job's coarse iterations over its proxy's. */
double groundwork_coarse_growth(const Groundwork *groundwork, const Job *job);

/* The first cycles of the job's proxy, or NULL if this solve must do its own. */
const HeadStart *groundwork_head_start(const Groundwork *groundwork, const Job *job, bool faulty);

/* Gives back the head start's memory, once every worker has its copy. */
void groundwork_release(Groundwork *groundwork);
