/* The checkpoints of one solve: when each is taken, and when it is safe. They are numbered from 1
 * along the solve's progress, so a number comes again after a rollback. */
#pragma once

#include "sim/resilience/safe_points.h"

typedef struct {
    int number; /* 0 if there is none */
    double safe_s;
} PendingCheckpoint;

/* Zeroed, it never calls for one. */
typedef struct {
    bool is_running;
    CheckpointPolicy policy;
    int *partners;
    SafePoints safe;
    PendingCheckpoint pending[MOST_LEVELS]; /* still being written */
    int latest;        /* the last one taken, or the one that the job went back to */
    double begun_s;    /* the present interval */
    bool is_due;       /* `latest` is to be written before the work goes on */
    double blocking_s; /* and for so long the job stands still */
    int struck_writes;
} CheckpointTimer;

/* Its first interval begins at time 0. */
CheckpointTimer checkpoint_timer_start(const CheckpointSettings *settings, CheckpointPolicy policy,
                                       const Machine *machine);
void checkpoint_timer_clear(CheckpointTimer *timer);

/* At a point where one could be written: sets `is_due`, and if so begins the interval after it.
 * Without progress since the start or a rollback, the interval begins here. */
void checkpoint_timer_poll(CheckpointTimer *timer, bool has_progressed, double time_s);

/* The job has come to this time without a loss, so the writes that have ended are safe. */
void checkpoint_timer_reach(CheckpointTimer *timer, double time_s);

/* After a loss at this time, with its hosts in `safe`. Gives the level to read, or NO_LEVEL. */
int checkpoint_timer_roll_back(CheckpointTimer *timer, double time_s);

/* True if the job may still go back to this one. */
bool checkpoint_timer_needs(const CheckpointTimer *timer, int number);
