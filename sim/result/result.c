#include "sim/result/result.h"

const char *const RESULT_KIND_WORDS[] = {[RESULT_RUN] = "run",
                                         [RESULT_CAMPAIGN] = "campaign",
                                         [RESULT_FIT] = "fit",
                                         [RESULT_CHECK] = "check",
                                         NULL};

bool result_meets_expectations(const Result *result)
{
    for (int i = 0; i < result->expectation_count; i++)
        if (!result->expectations[i].holds)
            return false;
    return true;
}

bool result_has_disturbance(const RunFigures *run)
{
    return run->solve.fault_count > 0 || run->solve.has_checkpoints;
}

bool results_have_faults(const Results *results)
{
    for (int i = 0; i < results->count; i++)
        if (results->items[i]->kind == RESULT_RUN && results->items[i]->run.solve.fault_count > 0)
            return true;
    return false;
}

const StrategyFigures *result_strategy(const CampaignFigures *campaign, Strategy strategy)
{
    for (int i = 0; i < campaign->strategy_count; i++)
        if (campaign->strategies[i].strategy == strategy)
            return &campaign->strategies[i];
    return NULL;
}

const StrategyFigures *result_best_strategy(const CampaignFigures *campaign)
{
    return campaign->has_best ? result_strategy(campaign, campaign->best) : NULL;
}
