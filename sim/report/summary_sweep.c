/* The summary of a sweep. */
#include "sim/base/text.h"
#include "sim/report/phrases.h"
#include "sim/report/pivot.h"
#include "sim/report/summary.h"
#include "sim/report/table.h"

#include <math.h>
#include <string.h>

static char *cell_text(const json_t *result, const char *field, bool has_faults)
{
    if (field) {
        const json_t *value = json_at(result, field);
        return json_is_real(value) ? g_strdup_printf("%.4g", json_real_value(value))
                                   : json_brief(value);
    }
    if (json_object_get(result, "lost")) {
        double lost_s = json_number_at(result, "lost");
        return g_strdup(isnan(lost_s) ? "unfinished" : text_duration(lost_s).text);
    }
    if (isnan(json_number_at(result, "extra_cycles")))
        return g_strdup(strcmp(json_text_at(result, "status"), "converged")
                            ? json_text_at(result, "status")
                            : "no baseline");
    if (!has_faults)
        return g_strdup(text_duration(json_number_at(result, "time")).text);
    return g_strdup_printf("%s (%+.0f)", text_duration(json_number_at(result, "extra_time")).text,
                           json_number_at(result, "extra_cycles"));
}

static void print_pivot(GString *out, const json_t *results, const char *field, bool has_faults)
{
    Pivot pivot = pivot_create(results);
    guint axes = (guint)json_object_size(json_at(results, "0.varied"));
    guint down = axes > 1 ? axes - 1 : axes;
    Table *table = table_create(down);
    for (size_t i = 0; i < json_array_size(results); i++) {
        const json_t *result = json_array_get(results, i);
        PivotCell cell = g_array_index(pivot.cells, PivotCell, i);
        json_t *varied = json_object_get(result, "varied");
        void *at = json_object_iter(varied);
        for (guint axis = 0; at && axis < down; axis++, at = json_object_iter_next(varied, at)) {
            table_set(table, 0, axis, g_strdup(json_object_iter_key(at)));
            table_set(table, 1 + cell.row, axis, json_brief(json_object_iter_value(at)));
        }
        table_set(table, 0, down + cell.column, g_strdup(pivot.columns->pdata[cell.column]));
        table_set(table, 1 + cell.row, down + cell.column, cell_text(result, field, has_faults));
    }
    table_print(table, out);
    pivot_clear(&pivot);
}

/* Says once what several results say. */
static void print_remarks(GString *out, const json_t *results)
{
    g_autoptr(GPtrArray) computed = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GString) failures = g_string_new(NULL);
    for (size_t i = 0; i < json_array_size(results); i++) {
        const json_t *result = json_array_get(results, i);
        notes_add(computed, "%s: %s", json_text_at(result, "engine"),
                  json_text_at(result, "fidelity.computed"));
        size_t index = 0;
        const json_t *item = NULL;
        json_array_foreach(json_object_get(result, "notes"), index, item) {
            notes_add(notes, "%s", json_string_value(item));
        }
        json_array_foreach(json_object_get(result, "expectations"), index, item) {
            g_autofree char *setting = phrase_setting(result);
            g_autofree char *verdict = phrase_expectation(item);
            if (!json_is_true(json_object_get(item, "holds")))
                summary_line(failures, "FAILED", g_strconcat(setting, ": ", verdict, NULL));
        }
    }
    for (guint i = 0; i < computed->len; i++)
        summary_line(out, "Computed", g_strdup(computed->pdata[i]));
    for (guint i = 0; i < notes->len; i++)
        summary_line(out, "Note", g_strdup(notes->pdata[i]));
    g_string_append(out, failures->str);
}

/* Campaigns get the strategy as a last axis. */
static json_t *by_strategy(const json_t *results)
{
    json_t *cells = json_array();
    for (size_t i = 0; i < json_array_size(results); i++) {
        const json_t *result = json_array_get(results, i);
        const char *name = NULL;
        json_t *summary = NULL;
        json_object_foreach(json_object_get(result, "strategies"), name, summary) {
            json_t *varied = json_copy(json_object_get(result, "varied"));
            json_object_set_new(varied, "strategy", json_string(name));
            bool finished =
                json_number_at(summary, "finished") == json_number_at(result, "replicas");
            double lost_s =
                finished ? json_number_at(summary, "time.mean") - json_number_at(result, "work")
                         : nan("");
            json_array_append_new(
                cells, json_pack("{s:o, s:o}", "varied", varied, "lost", json_finite(lost_s)));
        }
    }
    return cells;
}

void summary_of_sweep(GString *out, const json_t *results, const char *field)
{
    bool has_faults = false;
    for (size_t i = 0; i < json_array_size(results); i++)
        has_faults |= json_at(json_array_get(results, i), "faults.0") != NULL;
    g_autoptr(json_t) strategies =
        !field && json_at(results, "0.strategies") ? by_strategy(results) : NULL;
    const char *title =
        has_faults ? "Extra time (and cycles) against the fault-free run" : "Time to solution";
    g_string_append_printf(out, "%s\n\n", field ? field : strategies ? "Mean time lost" : title);
    print_pivot(out, strategies ? strategies : results, field, has_faults);
    g_string_append_c(out, '\n');
    print_remarks(out, results);
    summary_line(out, "Result", sweep_answer(results));
}
