/* What users should know about a campaign's figures. */
#pragma once

#include "sim/campaign/trials.h"

/* Adds notes on replicas that were given up or waited, on lost checkpoints, on repeats in a log,
 * and on strategies that cannot be told apart. The trials are in the order of the campaign's
 * strategies. */
void remarks_on_campaign(const CampaignFigures *campaign, const StrategyTrial *trials,
                         GPtrArray *notes);
