#include "sim/engines/program/ending.h"

#include "sim/base/computer.h"
#include "sim/engines/mpi/progress.h"
#include "sim/engines/program/output.h"
#include "sim/engines/ranks/clock.h"
#include "sim/engines/ranks/sample.h"
#include "solver/support/memory.h"

#include <math.h>
#include <simgrid/engine.h>

enum { EVEN_LANES = 32, NOTABLE_LANES = 32 };

/* Some ranks at even distances, and the first that died or were spawned. */
static void add_lanes(ProgramFigures *figures)
{
    int first_ranks = runtime.allocation.working_ranks;
    int stride = (first_ranks + EVEN_LANES - 1) / EVEN_LANES;
    for (Rank rank = 0, notable = 0; rank < (Rank)runtime.processes->len; rank++) {
        const Process *process = runtime_process(rank);
        bool is_dead = process->state == PROCESS_DEAD;
        if ((rank < first_ranks && rank % stride == 0) ||
            ((is_dead || rank >= first_ranks) && notable++ < NOTABLE_LANES))
            *APPEND(figures->lanes, figures->lane_count) = (Lane){
                rank, timeline_letters(runtime.timeline, rank, is_dead ? process->end_s : HUGE_VAL,
                                       figures->time_s)};
    }
}

/* The spawned ranks stand in the places of the spare ones. */
static bool write_trace(const char *path, GError **error)
{
    Allocation used = runtime.allocation;
    used.ranks = (int)runtime.processes->len;
    g_autofree int *hosts = used.host_of_spare_rank =
        g_new0(int, (gsize)runtime.figures.spawned + 1);
    for (Rank rank = used.working_ranks; rank < used.ranks; rank++)
        hosts[rank - used.working_ranks] = runtime_process(rank)->host;
    return paje_finish(runtime.paje, path, &used, 0, error);
}

bool ending_conclude(ProgramStatus status, const char *cause, const Exports *exports,
                     Outcome *outcome, GError **error)
{
    ProgramFigures *figures = &runtime.figures;
    figures->time_s = fmax(simgrid_get_clock(), running_process ? running_process->clock_s : 0);
    running_process = NULL;
    figures->status = status;
    figures->cause = cause ? g_utf8_make_valid(cause, -1) : figures->cause;
    figures->output = output_finish();
    for (Rank rank = 0; rank < (Rank)runtime.processes->len; rank++) {
        Process *process = runtime_process(rank);
        BlockedRank blocked;
        if (status >= PROGRAM_DEADLOCKED && progress_describe(process, &blocked))
            *APPEND(figures->blocked, figures->blocked_count) = blocked;
        if (process->state == PROCESS_RUNNING)
            clock_set_activity(process, process->activity, figures->time_s);
    }
    for (Activity activity = 0; activity < ACTIVITY_COUNT; activity++)
        figures->breakdown_s[activity] = timeline_total_s(runtime.timeline, activity);
    add_lanes(figures);
    *outcome = (Outcome){.is_program = true,
                         .program = *figures,
                         .notes = runtime.notes,
                         .usage.memory_bytes = computer_peak_bytes()};
    if (exports->instants)
        outcome->instants = sample_instants(&outcome->instant_count);
    return !exports->paje_path || write_trace(exports->paje_path, error);
}
