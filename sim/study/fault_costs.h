/* What each kind of fault costs in a campaign. Every figure is the `cost.time` of a run with
 * one such fault, which is done once for all replicas and for all cells of a sweep. */
#pragma once

#include "sim/job/inputs.h"
#include "sim/result/result.h"
#include "sim/runner/solve_cache.h"

typedef struct {
    Strategy strategy; /* one that does not roll back */
    FailureDomain domain;
    bool
        short_handed; /* there are spares to replace the lost ranks, but too few for the superman */
} FaultClass;

typedef struct FaultCosts FaultCosts;

/* For the campaign's job, with a class's cost computed at `places` places for each cycle. All three
 * pointers must outlive it. */
FaultCosts *fault_costs_create(const Job *job, int places, Inputs *inputs, SolveCache *cache);
void fault_costs_free(FaultCosts *costs);

/* The fault-free run, which `costs` keeps. NULL if its solve is still to be done, or on an error.
 */
const Result *fault_costs_baseline(FaultCosts *costs, GError **error);

/* Extra seconds for a fault that takes effect after a cycle; `draw` picks the place. The baseline
 * must be known. A cost that is not known yet counts as zero until fault_costs_fetch has got it. */
Interval fault_costs_extra_s(FaultCosts *costs, FaultClass class, int cycle, int draw);

typedef enum {
    COSTS_WERE_KNOWN, /* every answer so far was a real one */
    COSTS_FETCHED,    /* they would be now */
    COSTS_PENDING,    /* the cache has solves to do first */
    COSTS_FAILED,     /* with an error */
} CostsState;

/* Gets the classes that were asked about. */
CostsState fault_costs_fetch(FaultCosts *costs, GError **error);

/* Gives the campaign its table, one row for each solve, and adds the solves' own notes. */
void fault_costs_report(const FaultCosts *costs, CampaignFigures *campaign, GPtrArray *notes);
