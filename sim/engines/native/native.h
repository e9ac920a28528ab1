/* The native engine: the same solver on real MPI processes. MPI does not survive a killed
 * process, so a victim poisons and frees its data and then only listens, as the spares do. */
#pragma once

#include "sim/engines/request.h"
#include "sim/result/outcome.h"

/* Collective over MPI_COMM_WORLD. Process 0 gets a new outcome without its wall time, and the
 * others NULL. */
bool native_solve(const SolveRequest *request, ProgressListener listener, Outcome **outcome,
                  GError **error);
