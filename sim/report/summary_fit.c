/* The summary of a fit. */
#include "sim/base/text.h"
#include "sim/report/phrases.h"
#include "sim/report/summary.h"
#include "sim/report/table.h"

void summary_of_fit(GString *out, const Result *result)
{
    summary_line(out, "Log", phrase_log(&result->fit));
    g_string_append_c(out, '\n');
    Table *table = table_create(1);
    table_set_headings(table, WORDS("distribution", "shape", "scale", "AIC", "KS distance", "p"));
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
