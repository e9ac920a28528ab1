#include "sim/report/campaign_phrases.h"

#include "sim/base/text.h"

#include <math.h>

const char *const LOST_CAUSE_LABELS[] = {
    [LOST_CHECKPOINT] = "checkpoints", [LOST_DETECTION] = "detection",
    [LOST_RESTART] = "restarts",       [LOST_RECOVERY] = "recovery",
    [LOST_CYCLES] = "extra cycles",    [LOST_SPARES] = "waiting for spares"};

char *phrase_campaign(const Result *result)
{
    const CampaignFigures *campaign = &result->campaign;
    return g_strdup_printf(
        "%s of %s solves of %s each, in %s replicas; %s%s", text_duration(campaign->work_s).text,
        result->job.scenario->campaign.chained == true ? "chained" : "independent",
        text_duration(campaign->solve_s).text, text_count(campaign->replicas).text,
        isnan(campaign->mtbf_s) ? "no fault hits the job" : "a fault every ",
        isnan(campaign->mtbf_s) ? "" : text_duration(campaign->mtbf_s).text);
}

static void add_ties(GString *text, const CampaignFigures *campaign, const char *first,
                     const char *later)
{
    for (int i = 0; i < campaign->tie_count; i++)
        g_string_append_printf(text, "%s%s", i == 0 ? first : later,
                               STRATEGY_WORDS[campaign->ties[i]]);
}

char *phrase_campaign_answer(const CampaignFigures *campaign)
{
    const StrategyFigures *best = result_best_strategy(campaign);
    if (!best)
        return g_strdup("No strategy finished the work in every replica.");
    GString *text =
        g_string_new(campaign->strategy_count > 1 ? "The best strategy is " : "The strategy is ");
    g_string_append(text, STRATEGY_WORDS[best->strategy]);
    g_string_append_printf(
        text, ", which loses %s in %s of work, an efficiency of %.4f%%",
        text_duration_within(best->time_s.mean - campaign->work_s, best->time_s.ci95).text,
        text_duration(campaign->work_s).text, 100 * best->efficiency.mean);
    add_ties(text, campaign, ", but it cannot be told apart from ", " or ");
    return g_string_free(g_string_append_c(text, '.'), false);
}

char *phrase_winners(const CampaignFigures *campaign)
{
    GString *text =
        g_string_new(campaign->has_best ? STRATEGY_WORDS[campaign->best] : "unfinished");
    add_ties(text, campaign, " ~ ", " ~ ");
    return g_string_free(text, false);
}

char *phrase_difference(const Difference *difference)
{
    if (difference->replicas == 0)
        return NULL;
    bool first_is_ahead = difference->time_s.mean < 0;
    return g_strdup_printf(
        "%s loses %s less than %s%s",
        STRATEGY_WORDS[first_is_ahead ? difference->first : difference->second],
        text_duration_within(fabs(difference->time_s.mean), difference->time_s.ci95).text,
        STRATEGY_WORDS[first_is_ahead ? difference->second : difference->first],
        difference->is_clear ? "" : ", which does not settle it");
}

char *phrase_uncertainty(const CampaignFigures *campaign)
{
    const StrategyFigures *best = result_best_strategy(campaign);
    if (!best || !best->has_causes || best->finished < 2)
        return NULL;
    Uncertainty parts = best->uncertainty_s;
    return g_strdup_printf("that of %s has %s from the replicas, %s from the sampled places and %s "
                           "from the model",
                           STRATEGY_WORDS[best->strategy], text_duration(parts.replicas).text,
                           text_duration(parts.places).text, text_duration(parts.cost).text);
}
