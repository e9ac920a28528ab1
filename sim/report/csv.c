#include "sim/report/csv.h"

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

json_t *csv_rows_of_sweep(const json_t *results)
{
    static const char *const FIELDS[] = {"status",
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
                                         "network.mean_hops",
                                         "fidelity.whole_mesh"};
    json_t *rows = json_array();
    for (size_t i = 0; i < json_array_size(results); i++) {
        const json_t *result = json_array_get(results, i);
        json_t *row = json_object();
        json_object_update(row, json_object_get(result, "varied"));
        for (size_t j = 0; j < G_N_ELEMENTS(FIELDS); j++)
            if (!json_object_get(row, FIELDS[j]))
                json_object_set(row, FIELDS[j],
                                json_at(result, FIELDS[j]) ? json_at(result, FIELDS[j])
                                                           : json_null());
        json_array_append_new(rows, row);
    }
    return rows;
}
