#include "sim/logs/repair_rows.h"

#include "sim/base/text.h"
#include "sim/logs/names.h"
#include "sim/logs/times.h"

#include <math.h>
#include <string.h>

enum { MOST_STATES = 12 };

/* A row of the whole log, whatever the filters. */
typedef struct {
    guint row;
    const char *place;
    double time_s;
    bool follows; /* the entry before it is at the same place */
    guint state;  /* the number of its value in the column that is being tried */
} Entry;

/* One value of a column closes outages, or it alone opens them. */
typedef struct {
    int column;
    guint state;
    bool closes;
    double outage_s; /* the mean; infinite if the rows do not follow this pattern */
} Pattern;

static int by_place_and_time(const void *left, const void *right)
{
    const Entry *a = left;
    const Entry *b = right;
    int order = strcmp(a->place, b->place);
    return order ? order : (a->time_s > b->time_s) - (a->time_s < b->time_s);
}

static GArray *list_entries(const Selection *all, const Columns *columns)
{
    const Rows *rows = all->rows;
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
    for (guint row = 0; row < rows->rows->len; row++)
        columns_add_text(rows, row, columns->time, texts);
    FieldKind kind = FIELD_MISSING;
    g_autofree double *seconds = times_read(
        &(TimeColumn){rows->name, rows_column_name(rows, columns->time.column), all->options,
                      all->options->time_unit, "time-unit", texts, all->notes},
        &kind, NULL);
    GArray *entries = g_array_new(false, false, sizeof(Entry));
    for (guint row = 0; seconds && row < rows->rows->len; row++) {
        Entry entry = {row, rows_field(rows, row, columns->location), .time_s = seconds[row]};
        if (!isnan(entry.time_s))
            g_array_append_val(entries, entry);
    }
    g_array_sort(entries, by_place_and_time);
    for (guint i = 1; i < entries->len; i++) {
        Entry *entry = &g_array_index(entries, Entry, i);
        entry->follows = strcmp(entry->place, entry[-1].place) == 0;
    }
    return entries;
}

static void number_states(const Rows *rows, int column, const GPtrArray *values, GArray *entries)
{
    for (guint i = 0; i < entries->len; i++) {
        Entry *entry = &g_array_index(entries, Entry, i);
        for (entry->state = 0; g_ascii_strcasecmp(values->pdata[entry->state],
                                                  rows_field(rows, entry->row, column)) != 0;)
            entry->state++;
    }
}

static bool is_repair(const Pattern *pattern, const Entry *entry)
{
    return (entry->state == pattern->state) == pattern->closes;
}

/* Each place's rows must begin with a failure and then alternate, far more often than by chance,
 * and places must be down for less time than they are up. */
static double mean_outage_s(const Pattern *pattern, const GArray *entries)
{
    enum { UP, DOWN };
    double spells[2] = {0};
    double spells_s[2] = {0};
    double as_expected = 0;
    for (guint i = 0; i < entries->len; i++) {
        const Entry *entry = &g_array_index(entries, Entry, i);
        bool ends_outage = is_repair(pattern, entry);
        bool alternates = entry->follows && ends_outage != is_repair(pattern, entry - 1);
        as_expected += alternates || (!entry->follows && !ends_outage);
        spells[ends_outage] += alternates;
        spells_s[ends_outage] += alternates ? entry->time_s - entry[-1].time_s : 0;
    }
    double count = entries->len;
    bool holds =
        spells[DOWN] > 0.3 * count && as_expected >= 0.8 * count &&
        2 * as_expected - count >= 3 * sqrt(count) &&
        (spells[UP] < 3 || spells_s[DOWN] / spells[DOWN] < 0.5 * spells_s[UP] / spells[UP]);
    return holds ? spells_s[DOWN] / spells[DOWN] : HUGE_VAL;
}

/* Of equal ones, the first in a column that the user has filtered. */
static Pattern find_pattern(const Selection *selection, const Selection *all, GArray *entries)
{
    Pattern best = {NO_COLUMN, .outage_s = HUGE_VAL};
    for (int column = 0; column < (int)all->rows->columns->len; column++) {
        g_autoptr(GPtrArray) values = selection_values(all, column, MOST_STATES);
        if (values->len < 2 || values->len > MOST_STATES)
            continue;
        number_states(all->rows, column, values, entries);
        for (guint i = 0; i < 2 * values->len; i++) {
            Pattern pattern = {column, i / 2, .closes = i % 2};
            pattern.outage_s = mean_outage_s(&pattern, entries);
            if (pattern.outage_s < best.outage_s ||
                (pattern.outage_s == best.outage_s && best.column != NO_COLUMN &&
                 selection->is_filtered[column]))
                best = pattern;
        }
    }
    return best;
}

static bool refuse(const Selection *selection, int column, const char *failures, const char *repair,
                   GError **error)
{
    return FAIL(error,
                "%s: the rows whose '%s' is '%.60s' seem to be the repairs that end the others' "
                "outages; keep the failures with %s, or all rows with %s",
                selection->rows->name, rows_column_name(selection->rows, column), repair,
                selection_advice(selection, column, failures),
                selection_advice(selection, column, "*"));
}

static bool refuse_pattern(const Selection *selection, const Pattern *pattern,
                           const GPtrArray *values, GError **error)
{
    g_autoptr(GString) failures = g_string_new(NULL);
    const char *repair = "";
    for (guint state = 0, count = 0; state < values->len; state++)
        if (is_repair(pattern, &(Entry){.state = state}))
            repair = values->pdata[state];
        else
            g_string_append_printf(failures, "%s%s", count++ ? "|" : "",
                                   (const char *)values->pdata[state]);
    return refuse(selection, pattern->column, failures->str, repair, error);
}

static bool ends_in(const char *value, const char *const *endings)
{
    g_auto(GStrv) words = name_words(value);
    guint count = g_strv_length(words);
    return count > 0 && count <= 3 && g_strv_contains(endings, words[count - 1]);
}

/* A log may be too short to show the pattern, or have no places, or more than two rows an outage.
 */
static bool check_words(const Selection *selection, int column, GError **error)
{
    const char *start = NULL;
    const char *end = NULL;
    for (guint i = 0; i < MIN(selection->kept->len, 200) && !selection->is_filtered[column]; i++) {
        const char *value = selection_field(selection, i, column);
        if (ends_in(value, WORDS("start", "begin", "down", "fail", "failed", "failure", "fault",
                                 "firing")))
            start = value;
        if (ends_in(value, WORDS("end", "up", "repair", "repaired", "recovered", "resolved",
                                 "restored", "resume", "idle")))
            end = value;
    }
    return !start || !end || refuse(selection, column, start, end, error);
}

bool repair_rows_read(const Selection *selection, const Columns *columns, double *repairs_s,
                      int *column, GError **error)
{
    const Rows *rows = selection->rows;
    g_autoptr(GPtrArray) unheard = g_ptr_array_new_with_free_func(g_free);
    g_auto(Selection) all = selection_create(rows, selection->options, unheard);
    g_autoptr(GArray) entries = list_entries(&all, columns);
    Pattern pattern = find_pattern(selection, &all, entries);
    *column = NO_COLUMN;
    if (pattern.column == NO_COLUMN) {
        for (int own = 0; own < (int)rows->columns->len && columns->repair.column == NO_COLUMN;
             own++)
            if (!check_words(selection, own, error))
                return false;
        return true;
    }
    g_autoptr(GPtrArray) values = selection_values(&all, pattern.column, MOST_STATES);
    number_states(rows, pattern.column, values, entries);
    g_autofree guint *position = g_new0(guint, rows->rows->len); /* among the kept, from 1 */
    for (guint i = 0; i < selection->kept->len; i++)
        position[selection_row(selection, i)] = i + 1;
    bool keeps_repairs = false;
    for (guint i = 0; i < entries->len; i++)
        keeps_repairs |= position[g_array_index(entries, Entry, i).row] &&
                         is_repair(&pattern, &g_array_index(entries, Entry, i));
    if (keeps_repairs)
        return selection->is_filtered[pattern.column] ||
               refuse_pattern(selection, &pattern, values, error);
    if (selection->options->repair_column || columns->repair.column != NO_COLUMN)
        return true;
    double repaired_s = nan("");
    for (guint i = entries->len; i-- > 0;) {
        const Entry *entry = &g_array_index(entries, Entry, i);
        if (position[entry->row])
            repairs_s[position[entry->row] - 1] = repaired_s - entry->time_s;
        repaired_s = !entry->follows              ? nan("")
                     : is_repair(&pattern, entry) ? entry->time_s
                                                  : repaired_s;
    }
    *column = pattern.column;
    return true;
}
