/* The life of a rank: how it starts, exits and dies. */
#pragma once

#include "sim/engines/ranks/loader.h"
#include "sim/engines/ranks/runtime.h"

/* A new rank, which runs once the caller waits. It copies the arguments, from the program's name
 * on.
 */
Process *process_start(Image *image, char *const *arguments, int host);

/* Ends a running rank without letting it do anything more. `cause` completes "rank 3 ...". The run
 * ends with its last rank. */
void process_kill(Process *process, const char *cause);

/* These two are for the running rank. Before MPI_Finalize an exit is a death. */
_Noreturn void process_exit(Process *self, int code, bool runs_handlers);
_Noreturn void process_die(Process *self, const char *cause);

/* A death that also makes the run a failure, whether or not the others go on. */
_Noreturn void process_abort(Process *self, const char *cause);

/* Stops the run, and names the rank that was running. `how` completes "rank 3 ...". Unlike a death,
 * this is a defect of the program, which may have damaged other ranks' memory. */
_Noreturn void process_crash(const char *how, int exit_code);

/* Stops the run for the first death, as a launcher does if a program tolerates none. */
_Noreturn void process_abort_for_death(void);
