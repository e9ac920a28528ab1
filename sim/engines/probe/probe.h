/* A probe: the solver's numerics alone, at some size, with no machine and no clock. */
#pragma once

#include "sim/engines/request.h"
#include "sim/result/trajectory.h"
#include "sim/workload/proxy.h"

typedef struct {
    int after_cycle; /* it waits for this cycle, even if the solve has converged */
    Strategy strategy;
    bool solves_locally;
    int splits;
    CellId *cells; /* of the probe's mesh, ascending */
    int cell_count;
    double scale; /* of the lost values */
    /* The job's cube cell that each stands for, and whose values it loses; NULL to lose its own. */
    CellId *originals;
    int fixed_rounds; /* as in a Loss */
} ProbeLoss;

/* The problem and the solver are those of a job. */
typedef struct {
    MeshSize size;
    double tolerance;
    /* The solution is zero, and lost values are one, so the residual is that of the losses alone.
     * It is still relative to the first norm of the job's problem. */
    bool is_homogeneous;
    RecoverySettings recovery;
    ProbeLoss *losses; /* in order */
    int loss_count;
    Start start; /* in place of the job's */
} Probe;

/* A new probe with losses of its own. The second takes NULL. */
Probe *probe_copy(const Probe *probe);
void probe_free(Probe *probe);

/* Equal for probes with the same trajectory, whatever the size of their jobs. The caller frees it.
 */
char *probe_signature(const Probe *probe, const Job *job);

/* The cycles before the first loss, done once for several probes. Starts zeroed. */
typedef struct {
    Proxy proxy;
    HeadStart head;
} ProbeStart;

/* How many cycles a probe can share, and with which others: those of an equal signature, which the
 * caller frees. */
int probe_shared_cycles(const Probe *probe);
char *probe_start_signature(const Probe *probe, const Job *job);

/* Up to this probe's shared cycles, which must be no fewer than the last one's. */
void probe_start_advance(ProbeStart *start, const Probe *probe, const Job *job);
void probe_start_clear(ProbeStart *start);

/* A new trajectory. A second thread plays the supermen. It uses up the values of `start`, which may
 * be NULL or zeroed. */
Trajectory *probe_run(const Probe *probe, const Job *job, const ProbeStart *start,
                      ProgressListener listener);
