/* What each rank did when, in a fixed amount of memory: the bins grow wider as the run goes on. */
#pragma once

#include "sim/result/program.h"

typedef struct Timeline Timeline;

/* Starts empty, and lives until the process ends. */
Timeline *timeline_create(void);

/* Spans of one rank must not overlap. */
void timeline_add(Timeline *timeline, Rank rank, Activity activity, double from_s, double to_s);

/* The time that all ranks together spent on an activity. */
double timeline_total_s(const Timeline *timeline, Activity activity);

/* A rank's letters for equal parts of a run that ended at `end_s`. `death_s` is infinite if it did
 * not die. The caller frees them. */
char *timeline_letters(const Timeline *timeline, Rank rank, double death_s, double end_s);
