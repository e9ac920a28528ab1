/* A job is a machine, the faults that strike it, and the workload that runs on it. It has been
 * checked as a whole and has every default resolved, so engines never meet bad input. */
#pragma once

#include "sim/workload/program.h"
#include "sim/workload/workload.h"

typedef struct {
    Machine machine;
    FaultSchedule faults;
    Workload workload; /* one of these two, and the other is zero */
    Program program;
    Engine engine;            /* never ENGINE_AUTO */
    int spare_ranks_wanted;   /* if every fault is to get its full superman */
    int effort, window_ranks; /* the `folded` keys, with their defaults */
    GPtrArray *notes;
    /* The same job as a scenario, with the defaults written out. Results show it, stored solves are
     * named by it, and other processes and campaigns make their jobs from it. */
    Scenario *scenario;
} Job;

/* Takes NULL. */
void job_free(Job *job);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Job, job_free)

/* True if a user's program runs in place of the solver. */
static inline bool job_is_program(const Job *job)
{
    return job->program.keys.path != NULL;
}

/* True if the run can differ from its baseline. */
bool job_has_faults(const Job *job);

/* True if its engine prices messages itself, and looks for no link of the platform. */
bool job_needs_only_routes(const Job *job);

/* The caller frees each of these texts. The first is equal for jobs that can share a loaded
 * platform, and the second if they also have the same spare hosts. */
char *job_machine_signature(const Job *job);
char *job_spares_signature(const Job *job);

/* Equal for jobs that solve the same problem in the same way; the second, if they also compute it
 * at the same size, and so get the same numbers until a fault strikes. */
char *job_problem_signature(const Job *job);
char *job_numerics_signature(const Job *job);

/* Equal for solves with the same outcome. It covers the content of the files that they read. */
char *job_solve_signature(const Job *job, bool with_faults);
