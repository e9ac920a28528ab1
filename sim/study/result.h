/* The result of a run: a solve beside its fault-free baseline. docs/results.md lists the fields. */
#pragma once

#include "sim/job/job.h"

/* The top-level fields, for checking `expect`. */
extern const char *const RESULT_FIELDS[];

/* The parts that need no solve: the engine and the job's size; what is computed and what modelled.
 */
json_t *result_of_job(const Job *job);
json_t *result_fidelity(const Job *job);

/* From two outcomes, which are the same one if the job has no faults. */
json_t *result_create(const Job *job, const json_t *faulty, const json_t *baseline);

/* True if the job converged and every expectation holds. */
bool result_passes(const json_t *result);

/* True if every expectation holds. */
bool result_meets_expectations(const json_t *result);
