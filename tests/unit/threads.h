/* A tiny engine for tests: each rank is a thread. It shares no code with the MPI transport, and
 * lets the sanitizers watch whole solves and recoveries. */
#pragma once

#include "solver/equations/solutions.h"
#include "solver/multigrid/deviation.h"
#include "solver/recovery/solve.h"

enum { TRIAL_MOST_CYCLES = 100 };

typedef struct {
    const Layout *layout;
    int refinements;
    Solution solution;
    Method cycle;
    RecoverySettings recovery;
    const Incident *incident; /* may be NULL */
    int fault_cycle;
    /* Overwrites all of the lost cells with this just before the fault, if it is not zero. */
    double garbage;
    EquationKind equation; /* the layout must be fit for it */
} Trial;

typedef struct {
    SolveStatus status;
    int cycles;
    double residuals[TRIAL_MOST_CYCLES + 1]; /* 0 while decoupled */
    double residual_after_recovery;
    Deviation error;
    double centre_value;
} TrialResult;

TrialResult trial_run(const Trial *trial);

/* The first superman inherits all the lost cells. */
Incident *trial_incident(const Layout *layout, Strategy strategy, const CellId *lost,
                         int lost_count, int supermen);
