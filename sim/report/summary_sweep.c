/* The summary of a sweep. */
#include "sim/base/text.h"
#include "sim/report/campaign_phrases.h"
#include "sim/report/headline.h"
#include "sim/report/phrases.h"
#include "sim/report/pivot.h"
#include "sim/report/program_phrases.h"
#include "sim/report/ranking.h"
#include "sim/report/summary.h"
#include "sim/report/table.h"
#include "sim/result/format.h"

#include <math.h>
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
    g_autofree char *text = literal_is_real(value)
                                ? g_strdup_printf(result->kind == RESULT_CAMPAIGN ? "%.8g" : "%.4g",
                                                  literal_number(value))
                                : literal_show(value);
    return g_strconcat(text, result_is_proxys(result, field) ? " (proxy)" : "", NULL);
}

static char *estimate_text(const RunFigures *run, bool has_faults)
{
    const CostFigures *cost = &run->cost;
    if (isnan(cost->cycles.value))
        return g_strdup("no estimate");
    if (!has_faults)
        return headline_duration(result_job_time_s(run));
    return g_strdup_printf("%s (%+.1f +- %.1f)", text_duration(cost->time_s.value).text,
                           cost->cycles.value,
                           ceil(10 * fmax(cost->cycles.high - cost->cycles.value,
                                          cost->cycles.value - cost->cycles.low)) /
                               10);
}

static char *run_text(const Result *result, bool has_faults)
{
    if (result->kind == RESULT_PROGRAM)
        return phrase_program_cell(&result->program, has_faults);
    const RunFigures *run = &result->run;
    const Convergence *convergence = &run->solve.convergence;
    if (convergence->status != SOLVE_CONVERGED)
        return g_strdup(STATUS_WORDS[convergence->status]);
    if (run->baseline.status != SOLVE_CONVERGED)
        return g_strdup("no baseline");
    if (headline_is_estimate(result))
        return estimate_text(run, has_faults);
    const char *mark = result->job.fidelity.is_whole_mesh ? "" : " (proxy)";
    if (!has_faults)
        return g_strconcat(text_duration(convergence->time_s).text, mark, NULL);
    return g_strdup_printf("%s (%+.0f)%s", text_duration(run->extra_s).text, run->extra_cycles,
                           mark);
}

/* Its time lost, or with a field that strategies have, that. */
static char *strategy_text(const Result *result, const StrategyFigures *figures, const char *field)
{
    const CampaignFigures *campaign = &result->campaign;
    if (field) {
        g_autofree char *path =
            g_strconcat("strategies.", STRATEGY_WORDS[figures->strategy], ".", field, NULL);
        return field_text(result, path);
    }
    return g_strdup(
        figures->finished == campaign->replicas
            ? text_duration_within(figures->time_s.mean - campaign->work_s, figures->time_s.ci95)
                  .text
            : "unfinished");
}

/* A campaign gets the strategy as a last axis. */
static void add_strategies(PivotTable *out, const Result *result, const char *field)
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
        add_cell(out, settings, axes + 1, strategy_text(result, figures, field));
    }
}

static void print_table(GString *out, const Results *results, const char *field, bool has_faults)
{
    PivotTable cells = {pivot_create(), NULL};
    for (int i = 0; i < results->count; i++) {
        const Result *result = results->items[i];
        if (result->kind != RESULT_CAMPAIGN || (field && !result_is_strategy_field(field)))
            add_cell(&cells, result->varied, result->varied_count,
                     field ? field_text(result, field) : run_text(result, has_faults));
        else
            add_strategies(&cells, result, field);
    }
    if (cells.table)
        table_print(cells.table, out);
    pivot_clear(&cells.pivot);
}

static void print_winners(GString *out, const Results *results)
{
    PivotTable cells = {pivot_create(), NULL};
    for (int i = 0; i < results->count; i++) {
        const Result *result = results->items[i];
        add_cell(&cells, result->varied, result->varied_count, phrase_winners(&result->campaign));
    }
    g_string_append(out, "The best strategy; ~ marks those that cannot be told from it\n\n");
    table_print(cells.table, out);
    g_string_append_c(out, '\n');
    pivot_clear(&cells.pivot);
}

void summary_of_field(GString *out, const Results *results, const char *field)
{
    g_string_append_printf(out, "%s\n\n", field);
    print_table(out, results, field, false);
    g_string_append_c(out, '\n');
}

static bool has_note(const Result *result, const char *note)
{
    return g_ptr_array_find_with_equal_func(result->notes, note, g_str_equal, NULL);
}

/* A note that only some campaigns or programs have is about their own figures, so it names its
 * cell. */
static void add_notes(GPtrArray *notes, const Results *results, const Result *result)
{
    g_autofree char *setting = phrase_setting(result);
    for (guint i = 0; i < result->notes->len; i++) {
        const char *note = result->notes->pdata[i];
        bool is_shared = true;
        for (int j = 0; result->kind != RESULT_RUN && is_shared && j < results->count; j++)
            is_shared = has_note(results->items[j], note);
        notes_add(notes, "%s%s%s", is_shared ? "" : setting, is_shared ? "" : ": ", note);
    }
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
        if (result->kind == RESULT_RUN && result->run.cost.computed)
            notes_add(computed, "for the real job: %s", result->run.cost.computed);
        add_notes(notes, results, result);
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
    bool has_programs = results->count > 0 && results->items[0]->kind == RESULT_PROGRAM;
    const char *title = has_campaigns                ? "Mean time lost (95%)"
                        : has_faults && has_programs ? "Extra time against the fault-free run"
                        : has_faults ? "Extra time (and cycles) against the fault-free run"
                                     : "Time to solution";
    g_string_append_printf(out, "%s\n\n", field ? field : title);
    print_table(out, results, field, has_faults);
    g_string_append_c(out, '\n');
    if (has_campaigns && !field && results->items[0]->campaign.strategy_count > 1)
        print_winners(out, results);
    print_remarks(out, results);
    summary_line(out, "Result", ranking_answer(results));
}
