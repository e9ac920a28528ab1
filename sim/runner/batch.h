/* Runs tasks in child processes, as many at once as the cores and the memory allow. */
#pragma once

#include "sim/runner/task.h"

typedef struct {
    int cores;            /* 0 for all */
    const char *launcher; /* for native solves; may be NULL */
    void *context;
    /* Both may be NULL. A false from `finished` stops the batch. */
    bool (*finished)(void *context, int task, GError **error);
    void (*progressed)(void *context, const Task *tasks, int count);
} BatchOptions;

/* An empty array of Tasks that frees what they hold. */
GArray *batch_tasks_create(void);

/* Runs the tasks that are not done yet. Stops at the first error or signal, and leaves no process
 * behind. A simulated job that fails is an outcome, not an error. */
bool batch_run(Task *tasks, int count, const BatchOptions *options, GError **error);
