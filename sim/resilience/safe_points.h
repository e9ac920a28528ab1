/* The checkpoints that a job can go back to, and what faults do to them. A position is any measure
 * of progress that starts at 0. */
#pragma once

#include "sim/resilience/checkpoint.h"

typedef struct {
    const int *partners;          /* NULL if the first level is the file system */
    double position[MOST_LEVELS]; /* of each level's latest whole checkpoint; 0 if it has none */
    GHashTable *failed_hosts;     /* working hosts whose copies are not yet made again */
    int losses;                   /* of a checkpoint in memory */
} SafePoints;

/* A new array for `safe_points_create`, or NULL if the storage needs none. */
int *safe_points_partners(const CheckpointSettings *settings, const Machine *machine);

/* Starts without a checkpoint. It borrows the partners. */
SafePoints safe_points_create(const int *partners);
void safe_points_clear(SafePoints *points);

/* Drops the checkpoint in memory if the failed hosts were all that held some part of it. Gives the
 * level with the latest one that is left, or NO_LEVEL. */
int safe_points_choose(SafePoints *points);

/* The job has read that level's checkpoint, and its new nodes have their copies. */
void safe_points_restored(SafePoints *points, int level);
