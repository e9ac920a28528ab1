/* What checkpoints cost, and how often they are taken. */
#pragma once

#include "sim/faults/schedule.h"

typedef enum { INTERVAL_FIXED, INTERVAL_YOUNG, INTERVAL_DALY } IntervalRule;

/* A time that is UNSET follows from the machine. */
typedef struct {
    CheckpointStorage storage;
    IntervalRule rule;
    double interval_s; /* with INTERVAL_FIXED */
    double write_s, restart_s, overlap;
    double filesystem_interval_s, filesystem_s; /* with STORAGE_MULTILEVEL */
} CheckpointSettings;

/* Forward recovery takes them too if each solve needs the one before. */
bool checkpoint_is_used(Strategy strategy, bool is_chained);

/* Checks the scenario's `recovery.checkpoint`, and fills in its defaults. */
bool checkpoint_settings_init(CheckpointSettings *settings, Scenario *scenario,
                              const Machine *machine, const FaultSchedule *faults, GPtrArray *notes,
                              GError **error);

typedef struct {
    double write_s, restart_s;
    double interval_s; /* of work between two */
} CheckpointLevel;

/* Every checkpoint goes to the first level. The second is the file system behind memory. */
enum { NO_LEVEL = -1, FIRST_LEVEL, SECOND_LEVEL, MOST_LEVELS };

typedef struct {
    CheckpointLevel levels[MOST_LEVELS];
    int level_count;
    double overlap;
    double loss_rate; /* of the first level's checkpoints, in a second */
} CheckpointPolicy;

/* What the policy depends on, of the job that it saves. */
typedef struct {
    double bytes;          /* in all */
    double partner_copy_s; /* for every node to send its share to its partner */
    double cycle_s;        /* which a fault waits for; 0 if it is not known yet */
} SavedState;

/* With its intervals, unless the settings fix them. */
CheckpointPolicy checkpoint_policy(const CheckpointSettings *settings, const Machine *machine,
                                   const FaultSchedule *faults, SavedState state);

/* The job stands still for the first part of a write, and works during the rest. The checkpoint is
 * safe when both are over. */
typedef struct {
    double blocking_s, hidden_s;
} CheckpointWrite;

/* Of a level's writes, if they are `interval_s` of work apart. Each ends before the next begins. */
CheckpointWrite checkpoint_write(const CheckpointPolicy *policy, int level, double interval_s);

/* One in so many checkpoints goes to the second level, if they are `interval_s` of work apart.
 * Infinite if there is no such level. */
double checkpoint_second_level_period(const CheckpointPolicy *policy, double interval_s);
