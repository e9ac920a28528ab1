#include "sim/logs/columns.h"

#include "sim/base/text.h"

#include <string.h>

GStrv columns_words(const char *name)
{
    g_autoptr(GString) spaced = g_string_new(NULL);
    for (const char *at = name; *at; at++) {
        bool is_letter = g_ascii_isalnum(*at) || (unsigned char)*at >= 0x80;
        bool starts_word = at > name && g_ascii_isupper(*at) && g_ascii_islower(at[-1]);
        if ((!is_letter || starts_word) && spaced->len > 0 && spaced->str[spaced->len - 1] != ' ')
            g_string_append_c(spaced, ' ');
        if (is_letter)
            g_string_append_c(spaced, g_ascii_tolower(*at));
    }
    return g_strsplit(g_strchomp(spaced->str), " ", -1);
}

static bool same_name(const char *a, const char *b)
{
    g_auto(GStrv) words_a = columns_words(a);
    g_auto(GStrv) words_b = columns_words(b);
    g_autofree char *joined_a = g_strjoinv("", words_a);
    g_autofree char *joined_b = g_strjoinv("", words_b);
    return *joined_a ? strcmp(joined_a, joined_b) == 0 : strcmp(a, b) == 0;
}

static bool has_word(const char *name, const char *const *wanted)
{
    g_auto(GStrv) words = columns_words(name);
    for (char **word = words; *word; word++)
        if (g_strv_contains(wanted, *word))
            return true;
    return false;
}

/* 0 if the name is not that of a failure's time; else higher for a likelier one. */
static int time_score(const char *name)
{
    if (has_word(name, WORDS("end", "ended", "last", "stop", "fixed", "repair", "repaired",
                             "resolved", "recovery", "duration", "down", "up", "zone", "to",
                             "between", "since", "gap", "elapsed", "id")))
        return 0;
    bool is_time = has_word(name, WORDS("time", "timestamp", "datetime", "date", "epoch", "when",
                                        "ts", "t", "at", "eventtime"));
    bool is_start =
        has_word(name, WORDS("start", "started", "starttime", "begin", "first", "occurred"));
    bool is_event = has_word(name, WORDS("event", "failure", "fault", "failed"));
    g_auto(GStrv) words = columns_words(name);
    if (is_time)
        return is_start || is_event ? 3 : 2;
    return is_start ||
           (words[0] && !words[1] && strlen(words[0]) > 2 && text_time_unit(words[0]) > 0);
}

static int location_score(const char *name)
{
    if (has_word(name, WORDS("kind", "type", "count", "nodes", "state", "status", "level", "time")))
        return 0;
    if (has_word(name, WORDS("location", "loc")))
        return 2;
    return has_word(name, WORDS("node", "nodeid", "nodename", "nodenum", "host", "hostname",
                                "server", "machine"));
}

bool columns_is_header(const GPtrArray *fields, const void *options)
{
    const char *given = ((const LogOptions *)options)->time_column;
    g_autofree char *first = given ? g_strndup(given, strcspn(given, "+")) : NULL;
    bool has_time = false;
    for (guint i = 0; i < fields->len; i++) {
        const char *field = fields->pdata[i];
        if (g_ascii_isdigit(*field) && !g_ascii_isalpha(field[strspn(field, "0123456789")]))
            return false;
        has_time |= time_score(field) > 0 ||
                    (given && (same_name(field, given) || same_name(field, first)));
    }
    return has_time;
}

static char *column_list(const Rows *rows)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (guint i = 0; i < MIN(rows->columns->len, 20); i++)
        g_ptr_array_add(names, rows->columns->pdata[i]);
    g_ptr_array_add(names, NULL);
    return g_strjoinv(", ", (char **)names->pdata);
}

bool columns_by_name(const Rows *rows, const char *name, const char *option, int *column,
                     GError **error)
{
    int matches = 0;
    for (guint i = 0; i < rows->columns->len; i++)
        if (same_name(rows->columns->pdata[i], name) && matches++ == 0)
            *column = (int)i;
    gint64 number = 0;
    if (matches == 0 &&
        g_ascii_string_to_signed(name, 10, 1, MAX(rows->columns->len, 1), &number, NULL)) {
        *column = (int)number - 1;
        return rows->columns->len > 0;
    }
    if (matches == 1)
        return true;
    g_autofree char *names = column_list(rows);
    return FAIL(error, "%s: %s: %s column is called '%s'; the columns are %.400s, or their numbers",
                rows->name, option, matches ? "more than one" : "no", name, names);
}

/* The columns with the highest score above zero: the first two, and how many there are. */
static int best_columns(const Rows *rows, int (*score)(const char *name), int best[2])
{
    int highest = 1;
    int count = 0;
    for (guint i = 0; i < rows->columns->len; i++) {
        int own = score(rows->columns->pdata[i]);
        count = own > highest ? 0 : count;
        highest = MAX(highest, own);
        if (own == highest && count++ < 2)
            best[count - 1] = (int)i;
    }
    return count;
}

static bool holds_clock_only(const Rows *rows, int column)
{
    return g_regex_match_simple("^\\d\\d?:\\d\\d[\\d:.,]* *([AP]M|Z)?$",
                                rows_field(rows, 0, column), G_REGEX_CASELESS, 0);
}

static bool find_time(const Rows *rows, const LogOptions *options, Columns *columns, GError **error)
{
    const char *option = log_option_name(options, "time-column");
    const char *given = options->time_column;
    if (given) {
        g_auto(GStrv) names = g_strsplit(given, "+", 2);
        if (!strchr(given, '+'))
            return columns_by_name(rows, given, option, &columns->time, error);
        return columns_by_name(rows, names[0], option, &columns->time, error) &&
               columns_by_name(rows, names[1], option, &columns->clock, error);
    }
    int best[2] = {0, NO_COLUMN};
    int count = rows->columns->len == 1 ? 1 : best_columns(rows, time_score, best);
    bool split = count == 2 && holds_clock_only(rows, best[0]) != holds_clock_only(rows, best[1]);
    if (count == 1 || split) {
        bool clock_first = split && holds_clock_only(rows, best[0]);
        *columns = (Columns){best[clock_first], split ? best[!clock_first] : NO_COLUMN, NO_COLUMN};
        return true;
    }
    g_autofree char *names = column_list(rows);
    return FAIL(error, "%s: %s column could hold the time of failure; choose one of %.400s with %s",
                rows->name, count ? "more than one" : "it is not clear which", names, option);
}

bool columns_find(const Rows *rows, const LogOptions *options, Columns *columns, GError **error)
{
    *columns = (Columns){NO_COLUMN, NO_COLUMN, NO_COLUMN};
    if (!find_time(rows, options, columns, error))
        return false;
    const char *option = log_option_name(options, "location-column");
    if (options->location_column)
        return columns_by_name(rows, options->location_column, option, &columns->location, error);
    int best[2] = {NO_COLUMN, NO_COLUMN};
    if (best_columns(rows, location_score, best) > 1 && options->in_scenario)
        return FAIL(error,
                    "%s: both '%s' and '%s' could hold the place of failure; choose one with %s",
                    rows->name, (const char *)rows->columns->pdata[best[0]],
                    (const char *)rows->columns->pdata[best[1]], option);
    columns->location = best[0];
    return true;
}
