/* A campaign: the same days of work and the same faults under each strategy, in many replicas. */
#pragma once

#include "sim/study/fault_costs.h"

/* A new scenario with the defaults of `campaign` written out, from which its job is to be made; or
 * NULL if this one is no campaign that can be run. */
Scenario *campaign_scenario(Scenario *given, GError **error);

/* A new result; or NULL, with an error or after asking the cache for the solves that are missing.
 */
Result *campaign_try(const Job *job, FaultCosts *costs, GError **error);
