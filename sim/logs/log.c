#include "sim/logs/log.h"

#include "sim/base/encoding.h"
#include "sim/base/files.h"
#include "sim/base/text.h"
#include "sim/logs/outage_lengths.h"
#include "sim/logs/repair_rows.h"
#include "sim/logs/slurm.h"
#include "sim/logs/times.h"
#include "sim/logs/workbook.h"

#include <math.h>
#include <string.h>

static int compare_events(const void *left, const void *right)
{
    const LogEvent *a = left;
    const LogEvent *b = right;
    return a->time_s != b->time_s ? (a->time_s < b->time_s ? -1 : 1)
                                  : strcmp(a->location, b->location);
}

/* Empty fields do not speak against a column: parts that never failed have them. */
static bool report_unread(const Selection *selection, const GPtrArray *texts, const double *seconds,
                          GError **error)
{
    guint unread = 0;
    guint garbled = 0;
    guint first = 0;
    for (guint i = 0; i < texts->len; i++) {
        bool is_garbled = isnan(seconds[i]) && !field_is_missing(texts->pdata[i]);
        first = (isnan(seconds[i]) && unread++ == 0) || (is_garbled && garbled == 0) ? i : first;
        garbled += is_garbled;
    }
    if (unread == 0)
        return true;
    const Rows *rows = selection->rows;
    int line = g_array_index(rows->rows, Row, selection_row(selection, first)).line;
    const char *text = texts->pdata[first];
    if (unread == texts->len || garbled > texts->len - unread)
        return FAIL(error,
                    "%s: %s %d: '%.60s' is neither a date nor a number, like %u of the %u times; "
                    "choose another column with %s",
                    rows->name, rows->row_word, line, text, unread, texts->len,
                    log_option_name(selection->options, "time-column"));
    notes_add(selection->notes,
              "Dropped %u row%s whose time is missing or unreadable, such as '%.60s' in %s %d.",
              unread, text_plural(unread), text, rows->row_word, line);
    return true;
}

typedef struct {
    double *seconds; /* for each kept row; NaN if it has no time */
    FieldKind kind;
    bool are_gaps;
} Times;

static void times_clear(Times *times)
{
    g_free(times->seconds);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Times, times_clear)

static bool read_times(const Selection *selection, TimeColumns columns, Times *times,
                       GError **error)
{
    const Rows *rows = selection->rows;
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < selection->kept->len; i++)
        columns_add_text(rows, selection_row(selection, i), columns, texts);
    TimeColumn column = {rows->name,         rows_column_name(rows, columns.column),
                         selection->options, selection->options->time_unit,
                         "time-unit",        texts,
                         selection->notes};
    times->seconds = times_read(&column, &times->kind, error);
    if (!times->seconds ||
        !times_are_gaps(&column, times->kind, times->seconds, &times->are_gaps, error))
        return false;
    double sum_s = 0;
    for (guint i = 0; times->are_gaps && i < texts->len; i++)
        times->seconds[i] = times->seconds[i] >= 0 ? sum_s += times->seconds[i] : nan("");
    return report_unread(selection, texts, times->seconds, error);
}

/* A list of gaps begins with a failure, unless its first gap is 0. */
static void add_events(Log *log, const Selection *selection, int location_column,
                       const Times *times, const double *repairs_s)
{
    GArray *events = log->events;
    if (times->are_gaps && times->seconds[0] != 0)
        g_array_append_vals(events, &(LogEvent){0, g_strdup(""), nan("")}, 1);
    for (guint i = 0; i < selection->kept->len; i++) {
        const char *location = selection_field(selection, i, location_column);
        if (isnan(times->seconds[i]))
            continue;
        LogEvent event = {times->seconds[i], g_strdup(field_is_missing(location) ? "" : location),
                          repairs_s[i] >= 0 ? repairs_s[i] : nan("")};
        g_array_append_val(events, event);
    }
    g_array_sort(events, compare_events);
    double first_s = g_array_index(events, LogEvent, 0).time_s;
    bool is_calendar = times->kind != FIELD_NUMBER || first_s >= 1e9 || first_s < 0;
    for (guint i = 0; is_calendar && i < events->len; i++)
        g_array_index(events, LogEvent, i).time_s -= first_s;
    log->has_days_only = times->kind == FIELD_DAY;
    slurm_join_outages(selection, events);
}

static void average_repairs(Log *log)
{
    double sum_s = 0;
    guint unknown = 0;
    for (guint i = 0; i < log->events->len; i++) {
        double repair_s = g_array_index(log->events, LogEvent, i).repair_s;
        sum_s += isnan(repair_s) ? 0 : repair_s;
        unknown += isnan(repair_s) != 0;
    }
    log->mean_repair_s =
        unknown < log->events->len ? sum_s / (log->events->len - unknown) : nan("");
    if (log->columns.repair && unknown > 0)
        notes_add(log->notes,
                  "The repair time leaves out %u outage%s without a usable end. If they are still "
                  "open, it is too short.",
                  unknown, text_plural(unknown));
}

static void note_columns(Log *log, bool are_gaps)
{
    GString *note = g_string_new(NULL);
    g_string_printf(note, "Read the %s from '%s'",
                    are_gaps ? "gaps between failures" : "times of failure", log->columns.time);
    if (log->columns.repair)
        g_string_append_printf(note, ", the repairs from '%s'", log->columns.repair);
    if (log->columns.location)
        g_string_append_printf(note, ", and the places from '%s'.", log->columns.location);
    else
        g_string_append(note, ", and no places.");
    g_ptr_array_insert(log->notes, 0, g_string_free(note, false));
}

static bool read_events(Log *log, Selection *selection, GError **error)
{
    Columns columns;
    if (!selection_filter(selection, error) || !slurm_drop_cluster_rows(selection, error) ||
        !columns_find(selection, &columns, error))
        return false;
    g_auto(Times) times = {0};
    g_autofree double *repairs_s = g_new(double, selection->kept->len);
    for (guint i = 0; i < selection->kept->len; i++)
        repairs_s[i] = nan("");
    int state_column = NO_COLUMN;
    if (!read_times(selection, columns.time, &times, error) ||
        (!times.are_gaps &&
         !repair_rows_read(selection, &columns, repairs_s, &state_column, error)) ||
        !outage_lengths_read(selection, &columns, repairs_s, error))
        return false;
    const Rows *rows = selection->rows;
    log->columns = (LogColumns){columns_name(rows, columns.time),
                                columns_name(rows, (TimeColumns){columns.location, NO_COLUMN}),
                                columns_name(rows, columns.repair.column != NO_COLUMN
                                                       ? columns.repair
                                                       : (TimeColumns){state_column, NO_COLUMN})};
    add_events(log, selection, columns.location, &times, repairs_s);
    average_repairs(log);
    selection_note_mixtures(selection);
    note_columns(log, times.are_gaps);
    return true;
}

static void event_clear(void *event)
{
    g_free(((LogEvent *)event)->location);
}

Log *log_parse(const char *name, const GString *bytes, const LogOptions *options, GError **error)
{
    g_autoptr(Log) log = g_new0(Log, 1);
    log->events = g_array_new(false, false, sizeof(LogEvent));
    g_array_set_clear_func(log->events, event_clear);
    log->notes = g_ptr_array_new_with_free_func(g_free);
    if (!log_options_check(options, error))
        return NULL;
    g_autofree char *text = workbook_is_one(bytes)
                                ? workbook_first_sheet(name, bytes, log->notes, error)
                                : encoding_decode(name, bytes->str, bytes->len, log->notes, error);
    g_autoptr(Rows) rows =
        text ? rows_parse(name, text, (HeaderTest){columns_is_header, options}, error) : NULL;
    if (!rows)
        return NULL;
    log->rows = (int)rows->rows->len;
    log->digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, text, -1);
    notes_add_all(log->notes, rows->notes);
    g_auto(Selection) selection = selection_create(rows, options, log->notes);
    return read_events(log, &selection, error) ? g_steal_pointer(&log) : NULL;
}

Log *log_read(const char *path, const LogOptions *options, GError **error)
{
    g_autoptr(GString) bytes = file_read(path, LOG_MOST_BYTES, error);
    g_autofree char *name = bytes && workbook_is_one(bytes)
                                ? g_strconcat(path, " (first sheet)", NULL)
                                : g_strdup(path);
    return bytes ? log_parse(name, bytes, options, error) : NULL;
}

void log_free(Log *log)
{
    g_array_unref(log->events);
    g_ptr_array_unref(log->notes);
    g_free(log->columns.time);
    g_free(log->columns.location);
    g_free(log->columns.repair);
    g_free(log->digest);
    g_free(log);
}
