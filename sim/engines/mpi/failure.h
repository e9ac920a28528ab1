/* How the living learn of a death, and of a revocation. */
#pragma once

#include "sim/engines/mpi/communicator.h"

/* For a process that has just died. All others know of it after the detection delay. */
void failure_begin(Process *process);

/* For the running rank. The other members learn of it over a binomial tree. */
void failure_revoke(Comm *comm);
