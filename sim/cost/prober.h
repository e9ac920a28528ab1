/* Asks the cache for a job's probes, and remembers whether any is still to be done. Callers ask for
 * all that they can before they look, so that those run side by side. */
#pragma once

#include "sim/runner/solve_cache.h"
#include "sim/workload/probe_plan.h"

typedef struct {
    const Job *job;
    SolveCache *cache;
    ProbePlan plan;
    Start start;     /* of the fault-free solves */
    bool is_waiting; /* an answer was NULL */
} Prober;

/* Both give a trajectory that the cache keeps, or NULL. The second is of a fault-free solve. */
const Trajectory *prober_get(Prober *prober, const Probe *probe);
const Trajectory *prober_baseline(Prober *prober, int cubes, int refinements);

/* The fractional cycles of that solve; NaN while it is missing. */
double prober_baseline_cycles(Prober *prober, int cubes, int refinements);
