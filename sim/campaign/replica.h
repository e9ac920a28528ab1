/* One replica of a campaign: days of solves under a stream of faults, event by event.
 *
 * As in a run, a fault takes effect at its instant or when the running cycle or recovery ends, and
 * stops the writing or reading of a checkpoint at once. Lost ranks need idle spares, or the job
 * waits for a repair.
 */
#pragma once

#include "sim/campaign/setup.h"

/* A replica is given up when it has taken this many times its work. */
enum { MOST_SLOWDOWN = 20 };

typedef enum {
    MEASURE_TIME,
    MEASURE_EFFICIENCY,
    MEASURE_FAULTS,
    MEASURE_ENERGY,
    MEASURE_SPARES_USED, /* nodes in all */
    MEASURE_SPARES_PEAK, /* the most that were gone at once */
    MEASURE_RAN_OUT,     /* 1 if it ever waited for a spare */
    MEASURE_CHECKPOINTS_LOST,
    MEASURE_REPEATS, /* logged faults at a place that was still down */
    MEASURE_EVENTS,  /* all that its stream gave */
    MEASURE_LOST,    /* and one more for each further LostCause */
    MEASURE_COUNT = MEASURE_LOST + LOST_CAUSE_COUNT
} ReplicaMeasure;

typedef struct {
    bool finished;
    double measures[MEASURE_COUNT];
} Replica;

/* Replicas with the same number meet the same faults. */
Replica replica_run(const ReplicaSetup *setup, int number);
