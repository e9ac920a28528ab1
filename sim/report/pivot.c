#include "sim/report/pivot.h"

#include "sim/base/text.h"
#include "sim/report/phrases.h"

#include <math.h>
#include <string.h>

/* Numbers distinct labels in order of appearance. */
static guint position_of(json_t *seen, GPtrArray *labels, const char *label)
{
    if (!json_object_get(seen, label)) {
        json_object_set_new(seen, label, json_integer(labels->len));
        g_ptr_array_add(labels, g_strdup(label));
    }
    return (guint)json_integer_value(json_object_get(seen, label));
}

Pivot pivot_create(const json_t *results)
{
    Pivot pivot = {g_ptr_array_new_with_free_func(g_free), g_ptr_array_new_with_free_func(g_free),
                   g_array_new(false, false, sizeof(PivotCell))};
    g_autoptr(json_t) rows = json_object();
    g_autoptr(json_t) columns = json_object();
    for (size_t i = 0; i < json_array_size(results); i++) {
        json_t *varied = json_object_get(json_array_get(results, i), "varied");
        g_autoptr(GString) row = g_string_new(NULL);
        g_autoptr(GString) column = g_string_new(NULL);
        for (void *at = json_object_iter(varied); at; at = json_object_iter_next(varied, at)) {
            const char *key = json_object_iter_key(at);
            g_autofree char *value = json_brief(json_object_iter_value(at));
            GString *label = row->len > 0 && !json_object_iter_next(varied, at) ? column : row;
            g_string_append_printf(label, "%s%s=%s", label->len ? ", " : "",
                                   strrchr(key, '.') ? strrchr(key, '.') + 1 : key, value);
        }
        PivotCell cell = {position_of(rows, pivot.rows, row->str),
                          position_of(columns, pivot.columns, column->str)};
        g_array_append_val(pivot.cells, cell);
    }
    return pivot;
}

void pivot_clear(Pivot *pivot)
{
    g_ptr_array_unref(pivot->rows);
    g_ptr_array_unref(pivot->columns);
    g_array_unref(pivot->cells);
}

double sweep_value(const json_t *result, const char *field)
{
    return strcmp(json_text_at(result, "status"), "converged") == 0 ? json_number_at(result, field)
                                                                    : nan("");
}

/* A campaign counts by its best strategy's efficiency. */
static double badness(const json_t *result, const char *field)
{
    const json_t *strategies = json_object_get(result, "strategies");
    return strategies ? -json_number_at(json_object_get(strategies, json_text_at(result, "best")),
                                        "efficiency.mean")
                      : sweep_value(result, field);
}

const json_t *sweep_best(const json_t *results, const char *field)
{
    const json_t *best = NULL;
    double lowest = HUGE_VAL;
    for (size_t i = 0; i < json_array_size(results); i++) {
        double value = badness(json_array_get(results, i), field);
        best = value < lowest ? json_array_get(results, i) : best;
        lowest = fmin(lowest, value);
    }
    return best;
}

char *sweep_answer(const json_t *results)
{
    size_t count = json_array_size(results);
    const json_t *best = sweep_best(results, "time");
    if (!best)
        return g_strdup_printf("None of the %zu setting%s finished.", count,
                               text_plural((double)count));
    g_autofree char *setting = phrase_setting(best);
    g_autofree char *reason =
        json_object_get(best, "strategies")
            ? g_strdup_printf("with the strategy %s and an efficiency of %.4f%%",
                              json_text_at(best, "best"), -100 * badness(best, "time"))
            : g_strdup_printf("at %s to solution",
                              text_duration(json_number_at(best, "time")).text);
    return g_strdup_printf("Of %zu setting%s the fastest is %s, %s.", count,
                           text_plural((double)count), setting, reason);
}
