/* When the real job ends a cycle. The timed solve prices each of its cycles and recoveries for the
 * real job; only their number is the proxy's. */
#pragma once

#include "sim/result/outcome.h"

/* The engines agree on an extra time within this share of a cycle's. */
#define TIMING_ERROR 0.1

/* Of a fault-free solve of one cycle or more, also beyond its end. */
double timeline_baseline_s(const Convergence *baseline, int cycles);

/* What one more cycle takes at the end of a converged solve. */
double timeline_cycle_s(const Outcome *faulty, const Convergence *baseline);

/* Of a converged solve, if only its first `recoveries` losses strike; never before the cycle that
 * follows the last of them. `cycles` may be fractional. */
double timeline_faulty_s(const Outcome *faulty, const Convergence *baseline, int recoveries,
                         double cycles);
