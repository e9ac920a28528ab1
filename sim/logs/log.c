#include "sim/logs/log.h"

#include "sim/base/files.h"
#include "sim/base/text.h"
#include "sim/logs/columns.h"
#include "sim/logs/times.h"

#include <math.h>
#include <string.h>

typedef struct {
    Log *log;
    const Rows *rows;
    const LogOptions *options;
    Columns columns;
    GArray *kept; /* of guint: rows */
} Reader;

static const char *kept_field(const Reader *reader, guint i, int column)
{
    return rows_field(reader->rows, g_array_index(reader->kept, guint, i), column);
}

/* The value may list alternatives as A|B, and is compared without regard to case. */
static bool apply_filter(Reader *reader, const char *filter, bool *is_filtered, GError **error)
{
    const char *option = log_option_name(reader->options, "where");
    const char *equals = strchr(filter, '=');
    if (!equals || equals == filter)
        return FAIL(error, "%s takes COLUMN=VALUE or COLUMN!=VALUE, not '%s'", option, filter);
    bool negated = equals[-1] == '!';
    g_autofree char *name = g_strndup(filter, (gsize)(equals - filter - negated));
    int column = NO_COLUMN;
    if (!columns_by_name(reader->rows, name, option, &column, error))
        return false;
    is_filtered[column] = true;
    g_auto(GStrv) values = g_strsplit(equals[1] ? equals + 1 : "|", "|", -1);
    for (char **value = values; *value; value++)
        g_strstrip(*value);
    guint before = reader->kept->len;
    guint left = 0;
    for (guint i = 0; i < before; i++)
        if ((text_find_word((const char *const *)values, kept_field(reader, i, column)) >= 0) !=
            negated)
            g_array_index(reader->kept, guint, left++) = g_array_index(reader->kept, guint, i);
    if (left == 0)
        return FAIL(error, "%s: no row has %s; that column has values such as '%.60s'",
                    reader->rows->name, filter, kept_field(reader, 0, column));
    g_array_set_size(reader->kept, left);
    if (left < before)
        notes_add(reader->log->notes, "Dropped %u row%s without %s.", before - left,
                  text_plural(before - left), filter);
    return true;
}

static bool ends_in(const char *value, const char *const *endings)
{
    g_auto(GStrv) words = columns_words(value);
    guint count = g_strv_length(words);
    return count > 0 && count <= 3 && g_strv_contains(endings, words[count - 1]);
}

/* Many logs have a second row for the end of each outage. Read as failures, those halve the MTBF.
 */
static bool check_for_repairs(const Reader *reader, int column, GError **error)
{
    const char *start = NULL;
    const char *end = NULL;
    for (guint i = 0; i < MIN(reader->kept->len, 200); i++) {
        const char *value = kept_field(reader, i, column);
        if (ends_in(value, WORDS("start", "begin", "down", "fail", "failed", "failure", "fault")))
            start = value;
        if (ends_in(value,
                    WORDS("end", "up", "repair", "repaired", "recovered", "resolved", "restored")))
            end = value;
    }
    if (!start || !end)
        return true;
    const char *name = reader->rows->columns->pdata[column];
    return FAIL(error,
                "%s: the column '%s' has both '%s' and '%s', so some rows seem to be repairs; keep "
                "the failures with %s %s=%s",
                reader->rows->name, name, start, end, log_option_name(reader->options, "where"),
                name, start);
}

static bool filter_rows(Reader *reader, GError **error)
{
    const GPtrArray *filters = reader->options->filters;
    g_autofree bool *is_filtered = g_new0(bool, reader->rows->columns->len + 1);
    for (guint row = 0; row < reader->rows->rows->len; row++)
        g_array_append_val(reader->kept, row);
    for (guint i = 0; filters && i < filters->len; i++)
        if (!apply_filter(reader, filters->pdata[i], is_filtered, error))
            return false;
    for (guint column = 0; column < reader->rows->columns->len; column++)
        if (!is_filtered[column] && !check_for_repairs(reader, (int)column, error))
            return false;
    return true;
}

static int compare_events(const void *left, const void *right)
{
    const LogEvent *a = left;
    const LogEvent *b = right;
    return a->time_s != b->time_s ? (a->time_s < b->time_s ? -1 : 1)
                                  : strcmp(a->location, b->location);
}

static bool is_missing(const char *text)
{
    return text_find_word(WORDS("", "-", "?", "na", "n/a", "nan", "null", "none", "unknown"),
                          text) >= 0;
}

static bool report_unread(const Reader *reader, const GPtrArray *texts, const double *seconds,
                          GError **error)
{
    guint unread = texts->len - reader->log->events->len;
    if (unread == 0)
        return true;
    guint first = 0;
    while (!isnan(seconds[first]))
        first++;
    const Rows *rows = reader->rows;
    int line = g_array_index(rows->rows, Row, g_array_index(reader->kept, guint, first)).line;
    const char *text = texts->pdata[first];
    if (2 * unread > texts->len)
        return FAIL(error,
                    "%s: %s %d: '%.60s' is neither a date nor a number, like %u of the %u times; "
                    "choose another column with %s",
                    rows->name, rows->row_word, line, text, unread, texts->len,
                    log_option_name(reader->options, "time-column"));
    notes_add(reader->log->notes,
              "Dropped %u row%s whose time is missing or unreadable, first '%.60s' in %s %d.",
              unread, text_plural(unread), text, rows->row_word, line);
    return true;
}

static bool collect_events(const Reader *reader, GError **error)
{
    const Rows *rows = reader->rows;
    Columns columns = reader->columns;
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < reader->kept->len; i++)
        g_ptr_array_add(texts, g_strstrip(g_strconcat(kept_field(reader, i, columns.time), " ",
                                                      kept_field(reader, i, columns.clock), NULL)));
    bool are_dates = false;
    g_autofree double *seconds =
        times_read(&(TimeColumn){rows->name, rows->columns->pdata[columns.time], reader->options,
                                 texts, reader->log->notes},
                   &are_dates, error);
    if (!seconds)
        return false;

    GArray *events = reader->log->events;
    for (guint i = 0; i < texts->len; i++) {
        const char *location = kept_field(reader, i, columns.location);
        if (isnan(seconds[i]))
            continue;
        LogEvent event = {seconds[i], g_strdup(is_missing(location) ? "" : location)};
        g_array_append_val(events, event);
    }
    if (!report_unread(reader, texts, seconds, error))
        return false;
    g_array_sort(events, compare_events);
    double first_s = g_array_index(events, LogEvent, 0).time_s;
    bool is_calendar = are_dates || first_s >= 1e9 || first_s < 0;
    for (guint i = 0; is_calendar && i < events->len; i++)
        g_array_index(events, LogEvent, i).time_s -= first_s;
    return true;
}

static void event_clear(void *event)
{
    g_free(((LogEvent *)event)->location);
}

Log *log_parse(const char *name, const char *text, const LogOptions *options, GError **error)
{
    g_autoptr(Rows) rows = rows_parse(name, text, columns_is_header, options, error);
    if (!rows)
        return NULL;
    g_autoptr(Log) log = g_new0(Log, 1);
    *log = (Log){g_array_new(false, false, sizeof(LogEvent)), (int)rows->rows->len,
                 g_compute_checksum_for_string(G_CHECKSUM_SHA256, text, -1),
                 g_ptr_array_new_with_free_func(g_free)};
    g_array_set_clear_func(log->events, event_clear);
    g_autoptr(GArray) kept = g_array_new(false, false, sizeof(guint));
    Reader reader = {log, rows, options, .kept = kept};
    if (!columns_find(rows, options, &reader.columns, error) || !filter_rows(&reader, error) ||
        !collect_events(&reader, error))
        return NULL;
    return g_steal_pointer(&log);
}

Log *log_read(const char *path, const LogOptions *options, GError **error)
{
    g_autofree char *text = file_read_text(path, LOG_MOST_BYTES, error);
    return text ? log_parse(path, text, options, error) : NULL;
}

void log_free(Log *log)
{
    g_array_unref(log->events);
    g_ptr_array_unref(log->notes);
    g_free(log->digest);
    g_free(log);
}
