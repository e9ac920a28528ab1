#include "sim/logs/outage_lengths.h"

#include "sim/logs/times.h"

#include <math.h>

/* Starts and ends are read together, so that they get one order of day and month, and one unit. */
static bool read_ends(const Selection *selection, const Columns *columns, const GPtrArray *ends,
                      double *repairs_s, GError **error)
{
    const Rows *rows = selection->rows;
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < ends->len; i++) {
        columns_add_text(rows, selection_row(selection, i), columns->time, texts);
        g_ptr_array_add(texts, g_strdup(ends->pdata[i]));
    }
    g_autoptr(GPtrArray) unheard = g_ptr_array_new_with_free_func(g_free);
    FieldKind kind = FIELD_MISSING;
    g_autofree double *seconds = times_read(
        &(TimeColumn){rows->name, rows_column_name(rows, columns->time.column), selection->options,
                      selection->options->time_unit, "time-unit", texts, unheard},
        &kind, error);
    for (gsize i = 0; seconds && i < ends->len; i++)
        repairs_s[i] = seconds[2 * i + 1] - seconds[2 * i];
    return seconds != NULL;
}

static bool read_lengths(const Selection *selection, int column, const GPtrArray *texts,
                         double *repairs_s, GError **error)
{
    FieldKind kind = FIELD_MISSING;
    g_autofree double *seconds =
        times_read(&(TimeColumn){selection->rows->name, rows_column_name(selection->rows, column),
                                 selection->options, selection->options->repair_unit, "repair-unit",
                                 texts, selection->notes},
                   &kind, error);
    for (guint i = 0; seconds && i < texts->len; i++)
        if (!field_clock_length(texts->pdata[i], &repairs_s[i]))
            repairs_s[i] = kind == FIELD_NUMBER ? seconds[i] : nan("");
    return seconds != NULL;
}

static bool read_column(const Selection *selection, const Columns *columns, double *repairs_s,
                        GError **error)
{
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < selection->kept->len; i++)
        columns_add_text(selection->rows, selection_row(selection, i), columns->repair, texts);
    bool is_read = columns_hold_ends(selection, columns)
                       ? read_ends(selection, columns, texts, repairs_s, error)
                       : read_lengths(selection, columns->repair.column, texts, repairs_s, error);
    guint sound = 0;
    guint negative = 0;
    for (guint i = 0; i < texts->len; i++) {
        sound += repairs_s[i] >= 0;
        negative += repairs_s[i] < 0;
    }
    return is_read &&
           (sound > 9 * negative ||
            FAIL(error, "%s: '%s' gives %u outages, and %u that end before they begin",
                 selection->rows->name, rows_column_name(selection->rows, columns->repair.column),
                 sound, negative));
}

bool outage_lengths_read(const Selection *selection, Columns *columns, double *repairs_s,
                         GError **error)
{
    g_autoptr(GError) problem = NULL;
    if (columns->repair.column == NO_COLUMN || read_column(selection, columns, repairs_s, &problem))
        return true;
    if (selection->options->repair_column) {
        g_propagate_error(error, g_steal_pointer(&problem));
        return false;
    }
    notes_add(selection->notes, "The column '%s' may hold repair times, but was not used. %s.",
              rows_column_name(selection->rows, columns->repair.column), problem->message);
    columns->repair = (TimeColumns){NO_COLUMN, NO_COLUMN};
    for (guint i = 0; i < selection->kept->len; i++)
        repairs_s[i] = nan("");
    return true;
}
