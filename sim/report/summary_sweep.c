/* The summary of a sweep. */
#include "sim/base/text.h"
#include "sim/report/phrases.h"
#include "sim/report/pivot.h"
#include "sim/report/ranking.h"
#include "sim/report/summary.h"
#include "sim/report/table.h"
#include "sim/result/format.h"

#include <string.h>

typedef struct {
    Pivot pivot;
    Table *table; /* made with the first cell */
} PivotTable;

/* Takes over `text`. */
static void add_cell(PivotTable *out, const Setting *settings, int axes, char *text)
{
    guint down = (guint)(axes > 1 ? axes - 1 : axes);
    if (!out->table)
        out->table = table_create(down);
    PivotCell cell = pivot_place(&out->pivot, settings, axes);
    for (guint axis = 0; axis < down; axis++) {
        table_set(out->table, 0, axis, g_strdup(settings[axis].key));
        table_set(out->table, 1 + cell.row, axis, literal_show(settings[axis].value));
    }
    table_set(out->table, 0, down + cell.column, g_strdup(out->pivot.columns->pdata[cell.column]));
    table_set(out->table, 1 + cell.row, down + cell.column, text);
}

static char *field_text(const Result *result, const char *field)
{
    g_autoptr(Literal) value = result_field(result, field);
    return literal_is_real(value) ? g_strdup_printf("%.4g", literal_number(value))
                                  : literal_show(value);
}

static char *run_text(const RunFigures *run, bool has_faults)
{
    const Convergence *convergence = &run->solve.convergence;
    if (convergence->status != SOLVE_CONVERGED)
        return g_strdup(STATUS_WORDS[convergence->status]);
    if (run->baseline.status != SOLVE_CONVERGED)
        return g_strdup("no baseline");
    if (!has_faults)
        return g_strdup(text_duration(convergence->time_s).text);
    return g_strdup_printf("%s (%+.0f)", text_duration(run->extra_s).text, run->extra_cycles);
}

/* A campaign gets the strategy as a last axis. */
static void add_strategies(PivotTable *out, const Result *result)
{
    const CampaignFigures *campaign = &result->campaign;
    int axes = result->varied_count;
    g_autofree Setting *settings = g_new0(Setting, (gsize)axes + 1);
    for (int axis = 0; axis < axes; axis++)
        settings[axis] = result->varied[axis];
    char key[] = "strategy";
    for (int i = 0; i < campaign->strategy_count; i++) {
        const StrategyFigures *figures = &campaign->strategies[i];
        g_autoptr(Literal) name = literal_of_text(STRATEGY_WORDS[figures->strategy]);
        settings[axes] = (Setting){key, name};
        add_cell(out, settings, axes + 1,
                 g_strdup(figures->finished == campaign->replicas
                              ? text_duration(figures->time_s.mean - campaign->work_s).text
                              : "unfinished"));
    }
}

static void print_table(GString *out, const Results *results, const char *field, bool has_faults)
{
    PivotTable cells = {pivot_create(), NULL};
    for (int i = 0; i < results->count; i++) {
        const Result *result = results->items[i];
        if (field || result->kind == RESULT_RUN)
            add_cell(&cells, result->varied, result->varied_count,
                     field ? field_text(result, field) : run_text(&result->run, has_faults));
        else
            add_strategies(&cells, result);
    }
    if (cells.table)
        table_print(cells.table, out);
    pivot_clear(&cells.pivot);
}

/* Says once what several results say. */
static void print_remarks(GString *out, const Results *results)
{
    g_autoptr(GPtrArray) computed = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GString) failures = g_string_new(NULL);
    for (int i = 0; i < results->count; i++) {
        const Result *result = results->items[i];
        notes_add(computed, "%s: %s", ENGINE_WORDS[result->job.engine],
                  result->job.fidelity.computed);
        notes_add_all(notes, result->notes);
        for (int j = 0; j < result->expectation_count; j++) {
            g_autofree char *setting = phrase_setting(result);
            g_autofree char *failure = phrase_expectation(&result->expectations[j]);
            if (!result->expectations[j].holds)
                summary_line(failures, "FAILED", g_strconcat(setting, ": ", failure, NULL));
        }
    }
    for (guint i = 0; i < computed->len; i++)
        summary_line(out, "Computed", g_strdup(computed->pdata[i]));
    for (guint i = 0; i < notes->len; i++)
        summary_line(out, "Note", g_strdup(notes->pdata[i]));
    g_string_append(out, failures->str);
}

void summary_of_sweep(GString *out, const Results *results, const char *field)
{
    bool has_faults = results_have_faults(results);
    bool has_campaigns = results->count > 0 && results->items[0]->kind == RESULT_CAMPAIGN;
    const char *title = has_campaigns ? "Mean time lost"
                        : has_faults  ? "Extra time (and cycles) against the fault-free run"
                                      : "Time to solution";
    g_string_append_printf(out, "%s\n\n", field ? field : title);
    print_table(out, results, field, has_faults);
    g_string_append_c(out, '\n');
    print_remarks(out, results);
    summary_line(out, "Result", ranking_answer(results));
}
