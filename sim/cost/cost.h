/* What the faults cost the real job, when it was timed on a proxy. docs/million-cores.md has the
 * method. */
#pragma once

#include "sim/result/result.h"
#include "sim/runner/solve_cache.h"

typedef struct {
    const Outcome *faulty;
    const Convergence *baseline;
    double baseline_cycles; /* fractional */
} TimedSolves;

/* Fills in the figures, whose text the caller frees, and adds what users should know to `notes`.
 * False, after asking the cache for the probes that are missing. */
bool cost_try(const Job *job, const TimedSolves *timed, SolveCache *cache, CostFigures *cost,
              GPtrArray *notes);

/* Asks for the probes that no timed solve decides on, so that they run beside those. */
void cost_ask_ahead(const Job *job, SolveCache *cache);
