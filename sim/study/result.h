/* The result of a run: a solve beside its fault-free baseline. docs/results.md lists the fields. */
#pragma once

#include "sim/job/job.h"

/* The top-level fields, for checking `expect`. */
extern const char *const RESULT_FIELDS[];

/* From two outcomes, which are the same one if the job has no faults. */
json_t *result_create(const Job *job, const json_t *faulty, const json_t *baseline);

/* True if the job converged and every expectation holds. */
bool result_passes(const json_t *result);

/* True if every expectation holds. */
bool result_meets_expectations(const json_t *result);
