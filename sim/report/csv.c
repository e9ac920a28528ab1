#include "sim/report/csv.h"

#include "sim/base/text.h"

#include <string.h>

static void append_text(GString *out, const char *text)
{
    g_autoptr(GString) cell = g_string_new(text);
    if (*text && strchr("=+-@\t\r", *text))
        g_string_prepend_c(cell, '\'');
    bool quoted = strpbrk(text, ",;\"\n\r\t") != NULL;
    g_string_replace(cell, "\"", "\"\"", 0);
    g_string_append_printf(out, quoted ? "\"%s\"" : "%s", cell->str);
}

static void append_value(GString *out, const json_t *value)
{
    if (!value || json_is_null(value))
        return;
    g_autofree char *text = json_brief(value);
    if (json_is_number(value))
        g_string_append(out, text);
    else
        append_text(out, text);
}

char *csv_from_rows(const json_t *rows)
{
    g_autoptr(json_t) columns = json_object();
    for (size_t i = 0; i < json_array_size(rows); i++)
        json_object_update_missing(columns, json_array_get(rows, i));
    GString *out = g_string_new(NULL);
    for (size_t line = 0; line <= json_array_size(rows); line++) {
        const char *separator = "";
        for (void *at = json_object_iter(columns); at; at = json_object_iter_next(columns, at)) {
            g_string_append(out, separator);
            separator = ",";
            if (line == 0)
                append_text(out, json_object_iter_key(at));
            else
                append_value(
                    out, json_object_get(json_array_get(rows, line - 1), json_object_iter_key(at)));
        }
        g_string_append_c(out, '\n');
    }
    return g_string_free(out, false);
}

static json_t *append_row(json_t *rows, const json_t *result)
{
    json_t *row = json_object();
    json_object_update(row, json_object_get(result, "varied"));
    json_array_append_new(rows, row);
    return row;
}

static void add_fields(json_t *row, const json_t *source, const char *const *paths)
{
    for (; *paths; paths++)
        if (!json_object_get(row, *paths))
            json_object_set(row, *paths,
                            json_at(source, *paths) ? json_at(source, *paths) : json_null());
}

json_t *csv_rows_of_results(const json_t *results)
{
    static const char *const RUN[] = {"status",
                                      "engine",
                                      "ranks",
                                      "cores",
                                      "unknowns",
                                      "cycles",
                                      "time",
                                      "baseline.cycles",
                                      "baseline.time",
                                      "extra_cycles",
                                      "extra_cycles_fractional",
                                      "extra_time",
                                      "kappa",
                                      "energy",
                                      "messages",
                                      "solution.max_error",
                                      "breakdown.compute",
                                      "breakdown.exchange",
                                      "breakdown.coarse_solve",
                                      "breakdown.detection",
                                      "breakdown.recovery",
                                      "breakdown.checkpoint",
                                      "network.mean_hops",
                                      "fidelity.whole_mesh",
                                      NULL};
    static const char *const STRATEGY[] = {"finished",
                                           "time.mean",
                                           "time.ci95",
                                           "time.p05",
                                           "time.p95",
                                           "efficiency.mean",
                                           "efficiency.ci95",
                                           "efficiency.p05",
                                           "efficiency.p95",
                                           "energy.mean",
                                           "energy.ci95",
                                           "faults.mean",
                                           "spares_used.mean",
                                           "spares_peak.mean",
                                           "spares_peak.p95",
                                           "out_of_spares.mean",
                                           "out_of_spares.low",
                                           "out_of_spares.high",
                                           NULL};
    json_t *rows = json_array();
    for (size_t i = 0; i < json_array_size(results); i++) {
        const json_t *result = json_array_get(results, i);
        if (!json_object_get(result, "strategies"))
            add_fields(append_row(rows, result), result, RUN);
        const char *name = NULL;
        json_t *summary = NULL;
        json_object_foreach(json_object_get(result, "strategies"), name, summary) {
            json_t *row = append_row(rows, result);
            json_object_set_new(row, "strategy", json_string(name));
            add_fields(row, result, WORDS("work", "replicas", "spare_nodes"));
            add_fields(row, summary, STRATEGY);
        }
    }
    return rows;
}
