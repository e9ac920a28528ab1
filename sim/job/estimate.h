/* What a job will cost this computer. Rough figures: good for choosing an engine, for deciding how
 * many solves fit side by side, and for refusing a job before it swaps. */
#pragma once

#include "sim/job/job.h"

typedef struct {
    double shared_bytes; /* once, however many solves run on the loaded platform */
    double solve_bytes;
    double solve_s;
} Estimate;

/* If it ran on this engine. */
Estimate estimate_job(const Job *job, Engine engine);

/* For one probe of this size. */
Estimate estimate_probe(const Job *job, MeshSize size);

/* For the probes of a run, one after the other; zero unless it is timed on a proxy. */
Estimate estimate_probes(const Job *job);

/* Enough for either of two jobs that share a platform. */
Estimate estimate_covering(Estimate a, Estimate b);

/* What `engine: auto` means for this job. */
Engine estimate_best_engine(const Job *job);

/* An error if one solve does not fit in this computer's memory. It names a place in
 * the scenario. */
bool estimate_check(const Job *job, Scenario *scenario, GError **error);

/* An error if a program has more ranks than one process can hold. */
bool estimate_check_program(const Job *job, Scenario *scenario, GError **error);

/* As estimate_check, for a base mesh that is yet to be built. */
bool estimate_check_mesh(double cells, Scenario *scenario, GError **error);

/* What is kept of the first cycles, for solves of this size to share; 0 if that is too much. */
double estimate_head_start_bytes(const Job *job, MeshSize size);
