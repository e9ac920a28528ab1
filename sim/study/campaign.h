/* A campaign: the same days of work and the same faults under each strategy, in many replicas. */
#pragma once

#include "sim/study/costs.h"

/* The top-level fields, for checking `expect`. */
extern const char *const CAMPAIGN_FIELDS[];

/* Checks the scenario's campaign block and fills in its defaults, before the job is made. */
bool campaign_check(Scenario *scenario, GError **error);

/* The result; or NULL, with the solves that it still needs on the agenda or with an error. */
json_t *campaign_try(const Job *job, Costs *costs, GError **error);
