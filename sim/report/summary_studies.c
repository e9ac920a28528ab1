/* The summaries of campaigns and fits. */
#include "sim/base/text.h"
#include "sim/report/phrases.h"
#include "sim/report/summary.h"
#include "sim/report/table.h"

#include <math.h>

static void set_headings(Table *table, const char *const *headings)
{
    for (guint i = 0; headings[i]; i++)
        table_set(table, 0, i, g_strdup(headings[i]));
}

static void strategy_row(Table *table, guint row, const StrategyFigures *figures, double work_s)
{
    table_set(table, row, 0, g_strdup(STRATEGY_WORDS[figures->strategy]));
    table_set(table, row, 6, g_strdup_printf("%.1f%%", 100 * figures->out_of_spares.mean));
    if (figures->finished == 0) {
        table_set(table, row, 1, g_strdup("unfinished"));
        return;
    }
    double half_width_s = figures->time_s.ci95;
    double energy_j = figures->energy_j.mean;
    table_set(table, row, 1, g_strdup_printf("%.4f%%", 100 * figures->efficiency.mean));
    table_set(table, row, 2,
              g_strdup_printf("%s +- %s", text_duration(figures->time_s.mean - work_s).text,
                              isnan(half_width_s) ? "?" : text_duration(half_width_s).text));
    table_set(table, row, 3, g_strdup(isnan(energy_j) ? "-" : text_si(energy_j, "J").text));
    table_set(table, row, 4, g_strdup_printf("%.1f", figures->faults.mean));
    table_set(table, row, 5, g_strdup_printf("%.1f", figures->spares_peak.mean));
}

static void add_ranges(Table *table, const CampaignFigures *campaign)
{
    enum { COLUMN = 7 };
    table_set(table, 0, COLUMN, g_strdup("lost, with the costs' error"));
    for (int i = 0; i < campaign->strategy_count; i++) {
        Interval time_s = campaign->strategies[i].mean_time_s;
        if (campaign->strategies[i].has_mean_time)
            table_set(table, (guint)i + 1, COLUMN,
                      g_strdup_printf("%s to %s", text_duration(time_s.low - campaign->work_s).text,
                                      text_duration(time_s.high - campaign->work_s).text));
    }
}

void summary_of_campaign(GString *out, const Result *result)
{
    const CampaignFigures *campaign = &result->campaign;
    summary_heading(out, &result->job);
    summary_line(out, "Campaign", phrase_campaign(result));
    g_string_append_c(out, '\n');
    Table *table = table_create(1);
    set_headings(table, WORDS("strategy", "efficiency", "time lost (95%)", "energy", "faults",
                              "peak spares", "ran out"));
    for (int i = 0; i < campaign->strategy_count; i++)
        strategy_row(table, (guint)i + 1, &campaign->strategies[i], campaign->work_s);
    if (!result->job.fidelity.is_whole_mesh)
        add_ranges(table, campaign);
    table_print(table, out);
    g_string_append_c(out, '\n');
    const StrategyFigures *rollback = result_strategy(campaign, STRATEGY_CHECKPOINT);
    if (rollback)
        summary_line(out, "Rollback", phrase_checkpoints(&rollback->checkpoints));
    summary_remarks(out, result);
    summary_line(out, "Result", phrase_answer(result));
}

void summary_of_fit(GString *out, const Result *result)
{
    summary_line(out, "Log", phrase_log(&result->fit));
    g_string_append_c(out, '\n');
    Table *table = table_create(1);
    set_headings(table, WORDS("distribution", "shape", "scale", "AIC", "KS distance", "p"));
    for (Family family = 0; family < FAMILY_COUNT; family++) {
        const FittedDistribution *fitted = &result->fit.distributions[family];
        guint row = family + 1;
        table_set(table, row, 0, g_strdup(FAMILY_WORDS[family]));
        table_set(table, row, 1,
                  family == EXPONENTIAL ? g_strdup("") : g_strdup_printf("%.3f", fitted->shape));
        table_set(table, row, 2, g_strdup(text_duration(fitted->scale_s).text));
        table_set(table, row, 3, g_strdup_printf("%.1f", fitted->aic));
        table_set(table, row, 4, g_strdup_printf("%.4f", fitted->ks_statistic));
        table_set(table, row, 5, g_strdup_printf("%.3f", fitted->p_value));
    }
    table_print(table, out);
    g_string_append_c(out, '\n');
    summary_remarks(out, result);
    summary_line(out, "Result", phrase_answer(result));
    g_string_append_printf(
        out, "\nFor a job as large as the logged machine, paste this into its scenario:\n\n%s",
        result->fit.snippet);
}
