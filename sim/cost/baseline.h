/* The real job without faults, from the timed proxy and from narrower and wider probes. Every
 * figure is NaN while the prober is waiting, and if a probe does not converge. */
#pragma once

#include "sim/cost/extrapolation.h"
#include "sim/cost/prober.h"

/* Its fractional cycles, given those of the timed proxy. */
Approximation baseline_cycles(Prober *prober, double timed_cycles);

/* The cycles that the narrow mesh gains in going from this refinement to the job's. */
Approximation baseline_depth_effect(Prober *prober, int refinements);

/* The cycles that are gained in going from this many cubes per side to the job's. */
Approximation baseline_width_effect(Prober *prober, int cubes);

/* The relative residual that a loss leaves in the job, over the one that it leaves with this many
 * cubes per side. The stencil's weights shrink with the cells, and the first norm is measured. */
double baseline_fault_weight(Prober *prober, int cubes);
