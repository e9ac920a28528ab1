/* The tasks of a batch that share a machine. One child process loads the platform, which can take
 * seconds and gigabytes, and forks a worker for each task. Probes need no machine. Those that
 * share their first cycles form a group, in the order of their first losses. */
#pragma once

#include "sim/runner/channel.h"
#include "sim/runner/task.h"

typedef struct {
    const Task *tasks;
    GArray *members; /* of int: positions among the tasks */
    int workers;     /* how many may run at once */
    const char *launcher;
} WorkerGroup;

/* The task of one of its members. */
static inline const Task *worker_group_task(const WorkerGroup *group, guint member)
{
    return &group->tasks[g_array_index(group->members, int, member)];
}

/* The child's body. Sends MESSAGE_READY, then each member's progress and its result; or
 * an error. */
void worker_group_run(void *group, Channel channel);
