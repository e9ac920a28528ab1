/* The one run of a user's program that this process simulates, and its ranks.
 *
 * The program's calls of MPI and of the C library carry no context, so this is global. */
#pragma once

#include "sim/engines/ranks/libc_state.h"
#include "sim/engines/ranks/scheduler.h"
#include "sim/engines/ranks/timeline.h"
#include "sim/export/paje.h"
#include "sim/machine/network.h"

typedef enum { PROCESS_RUNNING, PROCESS_FINISHED, PROCESS_DEAD } ProcessState;

/* One simulated MPI process. It is never freed. */
typedef struct {
    Rank rank; /* in the order in which they start; that of MPI_COMM_WORLD for the first ones */
    int host;
    ProcessState state;
    bool is_known_dead;
    Rank heir; /* the spawned process that took its place, or NO_RANK */
    bool is_heir;
    double end_s;

    Fiber fiber;
    double clock_s; /* its own, which runs ahead of SimGrid's */
    double flop_per_s;
    int64_t blocks; /* the basic blocks that it has run */
    Activity activity;
    double activity_since_s;
    const char *call; /* of MPI, while it is in one */
    bool is_loading;  /* its constructors run, and the dynamic linker is locked */

    bool has_joined, has_left; /* by MPI_Init and MPI_Finalize */
    LibcState libc;
    struct Instance *instance;
    struct MpiState *mpi;
} Process;

typedef struct {
    const Job *job;
    bool has_faults;
    Network *network;
    Allocation allocation;
    Slowdowns slowdowns;
    bool *is_down; /* by host */
    GPtrArray *processes;
    int living;
    GArray *known_dead;  /* of Rank, in the order of detection */
    bool handles_errors; /* the program can set an error handler */
    bool is_debugged;

    double horizon_s; /* of the next fault or the time limit: no rank computes across it */
    volatile sig_atomic_t is_out_of_wall_time, is_ending;
    const Process *copying_from, *copying_to; /* while a message is copied outside any rank */

    ProgramFigures figures; /* so far */
    Timeline *timeline;
    Paje *paje; /* may be NULL */
    GPtrArray *notes;

    void (*on_death)(Process *process);
    /* Reports the outcome and ends this process. `cause` may be NULL. */
    void (*on_end)(ProgramStatus status, const char *cause);
} Runtime;

extern Runtime runtime;

/* The rank whose code this thread is running; NULL in the simulator's and in a program's threads.
 */
extern _Thread_local Process *running_process;

static inline Process *runtime_process(Rank rank)
{
    return runtime.processes->pdata[rank];
}

/* Stops the run now, with a sentence that says why. */
_Noreturn void runtime_stop(ProgramStatus status, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Stops it as `timed_out` if the time on this computer is up. */
void runtime_check_wall_time(void);

/* The time for a small message between two ranks over an idle network. */
double runtime_message_s(Rank from, Rank to);

/* Keeps the first exit status that is not 0. */
void runtime_note_exit_code(int code);
