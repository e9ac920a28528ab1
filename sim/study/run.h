/* A run: a solve beside its fault-free baseline. */
#pragma once

#include "sim/result/result.h"
#include "sim/runner/solve_cache.h"

/* A new result; or NULL, after asking the cache for the solves or probes that are missing. The
 * exports are made by the solve with the faults. */
Result *run_try(const Job *job, Exports exports, SolveCache *cache);

/* The cycles of a converged solve, with the last one's crossing of the tolerance interpolated. */
double run_fractional_cycles(const SolveFigures *solve, double tolerance);
