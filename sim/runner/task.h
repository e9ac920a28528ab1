/* One piece of a batch. */
#pragma once

#include "sim/engines/probe/probe.h"
#include "sim/result/outcome.h"

typedef enum {
    TASK_SOLVE,
    TASK_ROUTING, /* the platform is loaded and the traffic routed, but nothing is solved */
    TASK_PROBE,   /* no platform is loaded */
} TaskKind;

typedef struct {
    TaskKind kind;
    SolveRequest request; /* only a solve reads more than the job */
    Probe *probe;
    bool is_done;
    Outcome *outcome;       /* of a solve that is done */
    NetworkFigures network; /* of a routing that is done */
    Trajectory *trajectory; /* of a probe that is done */
    int cycles;             /* so far */
    double progress;        /* from 0 to 1 */
} Task;
