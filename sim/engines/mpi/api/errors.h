/* What happens when a call fails. */
#pragma once

#include "sim/engines/mpi/state.h"

/* "MPI_ERR_RANK: invalid rank", or NULL if there is no such code. */
const char *error_text(int code);

/* Applies a communicator's handler, which may never return. `cause` may be NULL. */
void error_raise(Comm *comm, const char *call, int code, const char *cause);

/* MPI_Abort ends the communicator's processes; and the run, if no others are left. `how` completes
 * "rank 3 ...". */
_Noreturn void error_abort(const Comm *comm, int exit_code, const char *how);
