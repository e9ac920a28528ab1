/* All that a replica of a campaign depends on, but for its number. */
#pragma once

#include "sim/campaign/responses.h"
#include "sim/job/job.h"

/* One end of an estimate's interval, or its value. */
typedef enum { BOUND_LOW = -1, BOUND_NONE, BOUND_HIGH } Bound;

enum { ANY_PLACE = -1 };

typedef struct {
    const Job *job;
    Strategy strategy;
    Interval solve_cycles, solve_s; /* without faults */
    bool is_estimate;               /* those and the responses come from a proxy */
    double spare_cycle;     /* if not: the share of the last cycle that the solve could spare */
    double corrected_share; /* of a cycle's time: what follows its coarse correction */
    double working_w;
    CheckpointPolicy checkpoints;
    const int *partners; /* NULL without checkpoints in memory */
    ResponseTable *responses;
    bool asks_for_responses; /* marks the classes that it meets as wanted */

    /* These differ from the campaign's to find out what a figure depends on. */
    Bound cost_bound, solve_bound;
    int place; /* of every fault, or ANY_PLACE */
    int spare_nodes;
    bool ends_at_wait; /* for a spare */
} ReplicaSetup;
