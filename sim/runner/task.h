/* One piece of a batch: a solve, or only the routing of its job. */
#pragma once

#include "sim/engines/request.h"
#include "sim/result/outcome.h"

typedef struct {
    SolveRequest request;
    bool only_routes; /* the platform is loaded and the traffic routed, but nothing is solved */
    bool is_done;
    Outcome *outcome;       /* of a solve that is done */
    NetworkFigures network; /* of a routing that is done */
    int cycles;             /* so far */
    double progress;        /* from 0 to 1 */
} Task;
