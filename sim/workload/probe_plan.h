/* The sizes at which a job that is timed on a proxy is solved again, without a machine, to learn
 * what depth and width do to its cycles. */
#pragma once

#include "sim/workload/workload.h"

/* The step to this refinement is the first from which a loss's cost follows a steady trend. */
enum { STEADY_REFINEMENTS = 6 };

typedef struct {
    int effort;
    MeshSize narrow; /* few cubes, as deep as the effort allows */
    MeshSize wide;   /* many cubes, and shallow */
} ProbePlan;

/* It does not depend on the faults. */
ProbePlan probe_plan(const Workload *workload, int effort);

/* The size at which a run's losses are solved together. */
MeshSize probe_plan_for_losses(const ProbePlan *plan, const Workload *workload, const GArray *lost);
