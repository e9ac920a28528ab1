/* What checkpoints cost, and when they are taken. */
#pragma once

#include "sim/faults/schedule.h"

typedef enum { INTERVAL_FIXED, INTERVAL_YOUNG, INTERVAL_DALY } IntervalRule;

typedef struct {
    CheckpointStorage storage;
    IntervalRule rule;
    double interval_s;                     /* with INTERVAL_FIXED */
    bool has_write_time, has_restart_time; /* otherwise they follow from the machine */
    double write_s, restart_s;
} CheckpointSettings;

/* Checks the scenario's `recovery.checkpoint`, and fills in its defaults. */
bool checkpoint_settings_init(CheckpointSettings *settings, Scenario *scenario,
                              const Machine *machine, const FaultSchedule *faults, GPtrArray *notes,
                              GError **error);

typedef struct {
    double write_s, restart_s;
    double interval_s; /* of work between two */
} CheckpointPolicy;

/* For a state of `bytes` in all, which every node can send to its partner in `partner_copy_s`. */
CheckpointPolicy checkpoint_policy(const CheckpointSettings *settings, const Machine *machine,
                                   const FaultSchedule *faults, double bytes,
                                   double partner_copy_s);

/* The checkpoints of one solve. Zeroed, it never calls for one. */
typedef struct {
    bool is_running;
    CheckpointPolicy policy;
    double next_s;
    bool is_due; /* before the work goes on */
} CheckpointTimer;

/* Its first interval begins at time 0. */
CheckpointTimer checkpoint_timer_start(CheckpointPolicy policy);

/* At a point where one could be written: sets `is_due`, and if so begins the interval after it. */
void checkpoint_timer_poll(CheckpointTimer *timer, bool has_progressed, double time_s);

/* After a rollback at `time_s`, from which the job goes on `pause_s` later. */
void checkpoint_timer_restart(CheckpointTimer *timer, double time_s, double pause_s);
