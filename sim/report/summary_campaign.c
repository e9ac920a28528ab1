/* The summary of a campaign. */
#include "sim/base/text.h"
#include "sim/report/campaign_phrases.h"
#include "sim/report/phrases.h"
#include "sim/report/summary.h"
#include "sim/report/table.h"

#include <math.h>

static const char *count_or_none(Short *count, double nodes)
{
    *count = text_count(nodes);
    return isnan(nodes) ? "-" : count->text;
}

static char *spares_needed(const StrategyFigures *figures)
{
    Short counts[NEEDED_COUNT];
    const double *nodes = figures->spares_needed;
    return g_strdup_printf("%s / %s / %s", count_or_none(&counts[NEEDED_P50], nodes[NEEDED_P50]),
                           count_or_none(&counts[NEEDED_P95], nodes[NEEDED_P95]),
                           count_or_none(&counts[NEEDED_P99], nodes[NEEDED_P99]));
}

static void strategy_row(Table *table, guint row, const StrategyFigures *figures, double work_s)
{
    table_set(table, row, 0, g_strdup(STRATEGY_WORDS[figures->strategy]));
    table_set(table, row, 6, g_strdup_printf("%.1f%%", 100 * figures->out_of_spares.mean));
    if (figures->has_causes) {
        table_set(table, 0, 7, g_strdup("spares for 50/95/99%"));
        table_set(table, row, 7, spares_needed(figures));
    }
    if (figures->finished == 0) {
        table_set(table, row, 1, g_strdup("unfinished"));
        return;
    }
    double energy_j = figures->energy_j.mean;
    table_set(table, row, 1, g_strdup_printf("%.4f%%", 100 * figures->efficiency.mean));
    table_set(
        table, row, 2,
        g_strdup(text_duration_within(figures->time_s.mean - work_s, figures->time_s.ci95).text));
    table_set(table, row, 3, g_strdup(isnan(energy_j) ? "-" : text_si(energy_j, "J").text));
    table_set(table, row, 4, g_strdup_printf("%.1f", figures->faults.mean));
    table_set(table, row, 5, g_strdup_printf("%.1f", figures->spares_peak.mean));
}

static void print_strategies(GString *out, const CampaignFigures *campaign)
{
    Table *table = table_create(1);
    table_set_headings(table, WORDS("strategy", "efficiency", "time lost (95%)", "energy", "faults",
                                    "peak spares", "ran out"));
    for (int i = 0; i < campaign->strategy_count; i++)
        strategy_row(table, (guint)i + 1, &campaign->strategies[i], campaign->work_s);
    table_print(table, out);
    g_string_append_c(out, '\n');
}

static void print_causes(GString *out, const CampaignFigures *campaign)
{
    Table *table = NULL;
    guint row = 0;
    for (int i = 0; i < campaign->strategy_count; i++) {
        const StrategyFigures *figures = &campaign->strategies[i];
        if (!figures->has_causes || figures->finished == 0)
            continue;
        table = table ? table : table_create(1);
        table_set(table, 0, 0, g_strdup("lost to"));
        table_set(table, ++row, 0, g_strdup(STRATEGY_WORDS[figures->strategy]));
        for (LostCause cause = 0; cause < LOST_CAUSE_COUNT; cause++) {
            table_set(table, 0, 1 + cause, g_strdup(LOST_CAUSE_LABELS[cause]));
            table_set(table, row, 1 + cause, g_strdup(text_duration(figures->lost_s[cause]).text));
        }
    }
    if (!table)
        return;
    table_print(table, out);
    g_string_append_c(out, '\n');
}

/* Forward strategies all have the same. */
static void print_checkpoints(GString *out, const CampaignFigures *campaign)
{
    const StrategyFigures *forward = NULL;
    for (int i = 0; i < campaign->strategy_count; i++) {
        const StrategyFigures *figures = &campaign->strategies[i];
        if (figures->strategy == STRATEGY_CHECKPOINT)
            summary_line(out, "Rollback", phrase_checkpoints(&figures->checkpoints));
        else if (figures->has_checkpoints)
            forward = figures;
    }
    if (!forward)
        return;
    g_autofree char *copies = phrase_checkpoints(&forward->checkpoints);
    summary_line(out, "Forward", g_strconcat("each solve's result is saved: ", copies, NULL));
}

void summary_of_campaign(GString *out, const Result *result)
{
    const CampaignFigures *campaign = &result->campaign;
    summary_heading(out, &result->job);
    summary_line(out, "Campaign", phrase_campaign(result));
    g_string_append_c(out, '\n');
    print_strategies(out, campaign);
    print_causes(out, campaign);
    print_checkpoints(out, campaign);
    for (int i = 0; campaign->has_best && i < campaign->difference_count; i++) {
        const Difference *difference = &campaign->differences[i];
        if (difference->first == campaign->best || difference->second == campaign->best)
            summary_line(out, "Paired", phrase_difference(difference));
    }
    summary_line(out, "Interval", phrase_uncertainty(campaign));
    summary_remarks(out, result);
    summary_line(out, "Result", phrase_answer(result));
}
