/* Plays a stretch of the solver through on a window's ranks, without data and without SimGrid.
 *
 * As under SMPI, a message leaves when both its ends have posted it, takes its route's latency, and
 * then shares its links fairly. A rank goes on when all its messages
 * of a phase have arrived. Phases of different ranks thus overlap as they really do; adding up the
 * slowest link of each phase instead is up to 15% too slow when bandwidth is short. */
#pragma once

#include "sim/engines/folded/window.h"
#include "solver/comm/work.h"

/* Work on every cell, then an assembly unless its payload's n is 0. */
typedef struct {
    Work work;
    Payload payload;
} Superstep;

typedef struct {
    double first_s; /* of the chosen hosts' ranks, since the others lack some of their messages */
    double last_s;
} ReplayTimes;

/* Seconds from a common start until the ranks have taken all supersteps. */
ReplayTimes replay_run(const Window *window, const Machine *machine, const Superstep *supersteps,
                       int count);
