/* Runs a campaign's replicas under each strategy, and sums them up. */
#pragma once

#include "sim/campaign/sensitivity.h"

/* One strategy's replicas. */
typedef struct {
    ReplicaSetup setup;
    Replica *replicas; /* as many as the campaign asks for */
} StrategyTrial;

/* Runs them, which marks the responses that they want. The caller frees the replicas. */
StrategyTrial trials_run(const ReplicaSetup *setup);

/* The mean over all of a trial's replicas, finished or not. */
double trials_mean(const StrategyTrial *trial, ReplicaMeasure measure);

/* From trials whose responses were all known: sets the campaign's strategies, differences, best and
 * ties. It must have its `replicas` and `work_s`. */
void trials_sum_up(const StrategyTrial *trials, int count, CampaignFigures *campaign);
