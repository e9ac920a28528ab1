/* The runs behind a campaign: its fault-free solve, and single faults at sampled places. Each is
 * done once for all replicas and for all cells of a sweep. */
#pragma once

#include "sim/campaign/responses.h"
#include "sim/job/inputs.h"
#include "sim/runner/solve_cache.h"

typedef struct FaultCosts FaultCosts;

/* For the campaign's job. All three must outlive it. */
FaultCosts *fault_costs_create(const Job *job, Inputs *inputs, SolveCache *cache);
void fault_costs_free(FaultCosts *costs);

/* The fault-free run, which `costs` keeps. NULL if its solve is still to be done, or on an error.
 */
const Result *fault_costs_baseline(FaultCosts *costs, GError **error);

/* These two need that run to have converged. The second is for the campaign's covered domain. */
ResponseTable *fault_costs_responses(FaultCosts *costs);
double fault_costs_partner_copy_s(const FaultCosts *costs);

typedef enum {
    COSTS_WERE_KNOWN, /* no response is wanted but those that the table had */
    COSTS_FETCHED,    /* it has them now */
    COSTS_PENDING,    /* the cache has solves to do first */
    COSTS_FAILED,     /* with an error */
} CostsState;

/* Gets the responses that are wanted. */
CostsState fault_costs_fetch(FaultCosts *costs, GError **error);

/* Gives the campaign its table, one row for each run, and adds the runs' own notes. */
void fault_costs_report(const FaultCosts *costs, CampaignFigures *campaign, GPtrArray *notes);
