/* How a loss's own residual changes with the refinement. The solver is linear, so that residual can
 * be followed apart from the rest, on a narrow mesh that can be refined deeply. */
#pragma once

#include "sim/cost/extrapolation.h"
#include "sim/cost/prober.h"

typedef struct {
    /* Lost values that are larger by this factor take as long to die away, at the shallow
     * refinement, as the true ones at the job's. */
    double factor;
    Approximation cycles; /* what the depth adds to the cost, if this residual is the last to go */
} DepthResponse;

/* From a shallow refinement to the job's. NaN while the prober is waiting, and if a probe does not
 * converge. */
DepthResponse response_to_depth(Prober *prober, const LossRecord *loss, int refinements);
