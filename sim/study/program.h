/* A user's program as a study: one run, beside one without the scenario's faults. */
#pragma once

#include "sim/result/result.h"
#include "sim/runner/solve_cache.h"

/* A new result; or NULL, after asking the cache for the runs that are missing. */
Result *program_try(const Job *job, Exports exports, bool has_baseline, SolveCache *cache);

/* A new result from outcomes. `baseline` may be NULL. */
Result *program_result(const Job *job, const Outcome *outcome, const Outcome *baseline);
