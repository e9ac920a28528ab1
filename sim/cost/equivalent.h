/* The equivalent solve: all of a run's losses on one shallow proxy, with the tolerance and the lost
 * values scaled so that it converges as the real job does. */
#pragma once

#include "sim/cost/extrapolation.h"
#include "sim/cost/prober.h"

typedef struct {
    MeshSize size;
    const Trajectory *baseline, *faulty;
    double error;          /* of the extra cycles */
    double harmless_error; /* the part of it that would remain if the losses left no residual */
    bool is_squeezed, is_crowded, is_interrupted;
} Equivalent;

/* For a solve that recovered forward from one loss or more, its baseline, and the real job's
 * fault-free cycles. `faulty` is NULL while the prober is waiting, and if a probe does not
 * converge. */
Equivalent equivalent_solve(Prober *prober, const Outcome *timed, const Convergence *timed_baseline,
                            Approximation baseline);

/* Where the real job ends, if it needs this many cycles without faults. */
TrajectoryEnd equivalent_end(const Equivalent *equivalent, const Outcome *timed,
                             double baseline_cycles);
