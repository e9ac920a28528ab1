/* What rolling back costs in cycles. It repeats them exactly, at any size. */
#pragma once

#include "sim/result/outcome.h"
#include "sim/result/trajectory.h"

/* Where the real job ends, if it needs this many cycles without faults. `baseline` is the timed
 * one. */
TrajectoryEnd rollback_end(const Outcome *faulty, const Convergence *baseline,
                           double baseline_cycles);
