/* What one operation of the solver costs a team of ranks on the modelled machine. The solver itself
 * rehearses the operation, and each step that it announces is priced from the team's traffic. */
#pragma once

#include "sim/engines/folded/conditions.h"
#include "sim/engines/folded/traffic.h"

typedef struct {
    double seconds; /* in all */
    double compute_s, coarse_s;
    double messages;
    double slack_s; /* at its end, by which the first rank is ahead of the last */
} OperationCost;

typedef struct {
    Traffic *traffic;
    const SlowMachine *machine;
    double reduce_s;
    RegionSetup levels; /* those of the modelled mesh */
} CostModel;

/* From this time, with the coarse iterations that the operation states. */
OperationCost cost_model_price(const CostModel *model, const Operation *operation, double start_s);

/* The seconds from its start to the last of the sweeps and corrections that it has counted. */
double cost_model_price_so_far(const CostModel *model, const Operation *operation, double start_s);
