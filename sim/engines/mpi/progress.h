/* How the running rank waits for its requests, or polls them. */
#pragma once

#include "sim/engines/mpi/request.h"

typedef enum { UNTIL_ANY, UNTIL_ALL } Goal;

/* True if it is done, or a receive from any source that a failure keeps pending. That error is then
 * in its status, though it stays active. */
static inline bool request_has_result(const Request *request)
{
    return request->is_done || request->status.MPI_ERROR != MPI_SUCCESS;
}

/* Both skip NULL, and stop at the first error too. The second says if the goal is met. */
void progress_wait(Request *const *requests, int count, Goal goal);
bool progress_poll(Request *const *requests, int count, Goal goal);

/* Takes the time of a poll that is for no request. */
void progress_pause(void);

/* Waits for one, frees it, and gives its error. `status` may be NULL. */
int progress_finish(Request *request, MPI_Status *status);

/* Copies all of a status but its error; `to` may be NULL. */
void status_give(const MPI_Status *from, MPI_Status *to);

/* For any rank: what it waits for. False if it does not wait in a call of MPI, or poll. */
bool progress_describe(const Process *process, BlockedRank *blocked);
