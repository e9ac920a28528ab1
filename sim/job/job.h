/* A job is a scenario that has been checked as a whole, with every default filled in and with its
 * mesh, placement and faults worked out. Engines take jobs, and never meet bad scenarios. */
#pragma once

#include "sim/faults/trace.h"
#include "sim/job/inputs.h"
#include "solver/recovery/solve.h"

/* What a single run yields beside its figures. The paths name existing files, or are NULL. */
typedef struct {
    bool details;
    char *paje_path, *vtk_path;
} Extras;

typedef struct {
    Scenario *scenario;
    const Platform *platform;
    const BaseMesh *base;
    const Mesh *mesh; /* the base's */
    const Layout *layout;
    const Placement *placement;
    Problem problem;
    double unknowns;
    GArray *strikes; /* of Strike: the listed faults */
    const Log *log;  /* may be NULL */
    PlacedLog trace;
    int spares_needed;        /* ranks, if every fault is to get its full superman */
    GHashTable *speed_scales; /* of the slow hosts: doubles, by host */
    GPtrArray *notes;
    Extras extras;
} Job;

/* Takes over the scenario, also on failure. `elsewhere` says that a native job will not run on
 * this computer, whose memory then does not matter. */
Job *job_create(Scenario *scenario, Inputs *inputs, bool elsewhere, GError **error);
void job_free(Job *job);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Job, job_free)

/* An empty list that frees its jobs. */
GPtrArray *jobs_create(void);

/* True if the run can differ from its baseline. */
bool job_has_faults(const Job *job);

/* Of the working nodes, from random and logged faults; infinite without any. */
double job_mtbf_s(const Job *job);

/* True for the strategies that call for supermen. */
bool job_solves_locally(const Job *job);

/* Spare ranks that take over from each lost one. */
int job_supermen_per_rank(const Job *job);

/* The solver's settings; the caller adds the rank, hooks and supervisor. */
SolveSetup job_solve_setup(const Job *job);

/* Seconds that a rank on this host takes for some work. */
double job_seconds(const Job *job, int host, Work work);

/* Equal for jobs that can share a loaded platform. */
char *job_machine_signature(const Job *job);

/* Equal for jobs that compute the same numbers until a fault strikes. */
char *job_numerics_signature(const Job *job);

/* Equal for solves with the same outcome. It covers the content of the files that they read. */
char *job_solve_signature(const Job *job, bool faulty);
