/* The child's side of a batch: loading one machine, and running solves on it. */
#pragma once

#include "sim/engines/batch.h"
#include "sim/engines/channel.h"

typedef struct {
    const Task *tasks;
    GArray *members; /* of int: positions among the tasks */
    int workers;     /* how many may run at once */
    const char *launcher;
} Crew;

/* Sends "loaded", then "progress" and an "outcome" for each member, or an "error". */
void crew_run(void *crew, Channel channel);
