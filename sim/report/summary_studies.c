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

static void strategy_row(Table *table, guint row, const json_t *summary, double work_s)
{
    double lost_s = json_number_at(summary, "time.mean") - work_s;
    double half_width_s = json_number_at(summary, "time.ci95");
    double energy_j = json_number_at(summary, "energy.mean");
    table_set(table, row, 6,
              g_strdup_printf("%.1f%%", 100 * json_number_at(summary, "out_of_spares.mean")));
    if (isnan(lost_s)) {
        table_set(table, row, 1, g_strdup("unfinished"));
        return;
    }
    table_set(table, row, 1,
              g_strdup_printf("%.4f%%", 100 * json_number_at(summary, "efficiency.mean")));
    table_set(table, row, 2,
              g_strdup_printf("%s +- %s", text_duration(lost_s).text,
                              isnan(half_width_s) ? "?" : text_duration(half_width_s).text));
    table_set(table, row, 3, g_strdup(isnan(energy_j) ? "-" : text_si(energy_j, "J").text));
    table_set(table, row, 4, g_strdup_printf("%.1f", json_number_at(summary, "faults.mean")));
    table_set(table, row, 5, g_strdup_printf("%.1f", json_number_at(summary, "spares_peak.mean")));
}

void summary_of_campaign(GString *out, const json_t *result)
{
    summary_heading(out, result);
    summary_line(out, "Campaign", phrase_campaign(result));
    g_string_append_c(out, '\n');
    Table *table = table_create(1);
    set_headings(table, WORDS("strategy", "efficiency", "time lost (95%)", "energy", "faults",
                              "peak spares", "ran out"));
    guint row = 0;
    const char *name = NULL;
    json_t *summary = NULL;
    json_object_foreach(json_object_get(result, "strategies"), name, summary) {
        table_set(table, ++row, 0, g_strdup(name));
        strategy_row(table, row, summary, json_number_at(result, "work"));
    }
    table_print(table, out);
    g_string_append_c(out, '\n');
    summary_line(out, "Rollback",
                 phrase_checkpoints(json_at(result, "strategies.checkpoint.checkpoint")));
    summary_remarks(out, result);
    summary_line(out, "Result", phrase_answer(result));
}

void summary_of_fit(GString *out, const json_t *result)
{
    summary_line(out, "Log", phrase_log(result));
    g_string_append_c(out, '\n');
    Table *table = table_create(1);
    set_headings(table, WORDS("distribution", "shape", "scale", "AIC", "KS distance", "p"));
    const char *const *names = WORDS("exponential", "weibull", "lognormal", "gamma");
    for (guint i = 0; names[i]; i++) {
        const json_t *fit = json_object_get(result, names[i]);
        table_set(table, i + 1, 0, g_strdup(names[i]));
        table_set(table, i + 1, 1,
                  i == 0 ? g_strdup("") : g_strdup_printf("%.3f", json_number_at(fit, "shape")));
        table_set(table, i + 1, 2, g_strdup(text_duration(json_number_at(fit, "scale")).text));
        table_set(table, i + 1, 3, g_strdup_printf("%.1f", json_number_at(fit, "aic")));
        table_set(table, i + 1, 4, g_strdup_printf("%.4f", json_number_at(fit, "ks_statistic")));
        table_set(table, i + 1, 5, g_strdup_printf("%.3f", json_number_at(fit, "p_value")));
    }
    table_print(table, out);
    g_string_append_c(out, '\n');
    summary_remarks(out, result);
    summary_line(out, "Result", phrase_answer(result));
    g_string_append_printf(
        out, "\nFor a job as large as the logged machine, paste this into its scenario:\n\n%s",
        json_text_at(result, "snippet"));
}
