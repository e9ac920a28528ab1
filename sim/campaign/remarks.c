#include "sim/campaign/remarks.h"

#include "sim/base/text.h"

#include <math.h>

enum { FEW_FAULTS = 30 };

/* Of the strategy that fares worst in each respect. */
static void remark_on_waiting(const CampaignFigures *campaign, int spare_nodes, GPtrArray *notes)
{
    double chance = 0;
    double share = 0;
    double needed = 0;
    for (const StrategyFigures *own = campaign->strategies;
         own < campaign->strategies + campaign->strategy_count; own++) {
        chance = fmax(chance, own->out_of_spares.mean);
        share = fmax(share, own->lost_s[LOST_SPARES] / fabs(own->time_s.mean - campaign->work_s));
        needed =
            fmax(needed,
                 isnan(own->spares_needed[NEEDED_P99]) ? HUGE_VAL : own->spares_needed[NEEDED_P99]);
    }
    if (chance == 0)
        return;
    const char *up_to = campaign->strategy_count > 1 ? "up to " : "";
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "The spares ran out in %s%.3g%% of the replicas", up_to, 100 * chance);
    if (share > 0)
        g_string_append_printf(text, ", and waiting for them is %s%.3g%% of the time lost", up_to,
                               fmin(100, 100 * share));
    if (isinf(needed))
        g_string_append(text, ". No number of them is enough; shorten spares.repair_time");
    else if (needed > spare_nodes)
        g_string_append_printf(text, ". With spares.nodes at %s, 99%% would never wait",
                               text_count(needed).text);
    notes_add(notes, "%s.", text->str);
}

static void remark_on_strategy(const CampaignFigures *campaign, const StrategyFigures *own,
                               GPtrArray *notes)
{
    const char *name = STRATEGY_WORDS[own->strategy];
    if (own->finished < campaign->replicas)
        notes_add(notes,
                  "With %s, %d of %d replicas ran out of spares for good or took over %d times "
                  "their work. Its figures are those of the others.",
                  name, campaign->replicas - own->finished, campaign->replicas, MOST_SLOWDOWN);
    if (own->checkpoints_lost > 0)
        notes_add(notes,
                  "With %s, a replica lost its checkpoint in memory %.3g times on average, and "
                  "went back to %s.",
                  name, own->checkpoints_lost,
                  own->checkpoints.level_count > 1 ? "the file system's" : "the start");
}

static const char *remedy(const Difference *difference, bool is_estimate)
{
    Uncertainty parts = difference->uncertainty_s;
    if (difference->time_s.mean == 0 && parts.replicas == 0)
        return "They took the same time in every replica";
    if (parts.cost >= fabs(difference->time_s.mean))
        return is_estimate ? "A higher folded.effort may tell"
                           : "That is within the model's own error";
    return parts.places > parts.replicas ? "More campaign.places may tell"
                                         : "More campaign.replicas may tell";
}

void remarks_on_campaign(const CampaignFigures *campaign, const StrategyTrial *trials,
                         GPtrArray *notes)
{
    double repeats = trials_mean(trials, MEASURE_REPEATS);
    if (repeats > 0)
        notes_add(notes,
                  "In a replica, %.3g logged faults on average named a place that was still under "
                  "repair, and did nothing; see spares.repair_time.",
                  repeats);
    double faults = trials_mean(trials, MEASURE_FAULTS) * campaign->replicas;
    if (faults < FEW_FAULTS)
        notes_add(notes,
                  "All replicas together met %.0f fault%s, so the intervals are rough; raise "
                  "campaign.replicas or campaign.work.",
                  faults, text_plural(round(faults)));
    remark_on_waiting(campaign, trials->setup.spare_nodes, notes);
    for (int i = 0; i < campaign->strategy_count; i++)
        remark_on_strategy(campaign, &campaign->strategies[i], notes);
    for (int i = 0; i < campaign->difference_count; i++) {
        const Difference *own = &campaign->differences[i];
        if (!own->is_clear && own->replicas == campaign->replicas)
            notes_add(notes, "The strategies %s and %s cannot be told apart. %s.",
                      STRATEGY_WORDS[own->first], STRATEGY_WORDS[own->second],
                      remedy(own, trials->setup.is_estimate));
    }
}
