/* Runs solves in child processes, as many at once as the cores and the memory allow.
 *
 * Solves on the same machine form a crew: one process loads the platform, which can take seconds
 * and gigabytes, and forks a worker for each solve. */
#pragma once

#include "sim/job/job.h"

typedef struct {
    const Job *job;
    bool faulty;
    bool only_inspects; /* the platform is loaded and the traffic routed, but nothing is solved */
    json_t *outcome;    /* set when it is done; the caller releases it */
    int cycles;         /* so far */
    double progress;    /* from 0 to 1 */
} Task;

typedef struct {
    int cores;            /* 0 for all */
    const char *launcher; /* for native solves; may be NULL */
    void *context;
    /* Both may be NULL. A false from `finished` stops the batch. */
    bool (*finished)(void *context, int task, GError **error);
    void (*progressed)(void *context, const Task *tasks, int count);
} BatchOptions;

/* An empty array of tasks that releases their outcomes. */
GArray *batch_tasks_create(void);

/* Runs the tasks that have no outcome yet. Stops at the first error or signal, and leaves no
 * process behind. A simulated job that fails is an outcome, not an error. */
bool batch_run(Task *tasks, int count, const BatchOptions *options, GError **error);
