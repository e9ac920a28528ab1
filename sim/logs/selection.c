#include "sim/logs/selection.h"

#include "sim/base/text.h"
#include "sim/logs/names.h"

#include <string.h>

Selection selection_create(const Rows *rows, const LogOptions *options, GPtrArray *notes)
{
    Selection selection = {rows, options, notes, g_array_new(false, false, sizeof(guint)),
                           g_new0(bool, rows->columns->len + 1)};
    for (guint row = 0; row < rows->rows->len; row++)
        g_array_append_val(selection.kept, row);
    return selection;
}

void selection_clear(Selection *selection)
{
    g_array_unref(selection->kept);
    g_free(selection->is_filtered);
}

const char *selection_field(const Selection *selection, guint i, int column)
{
    return rows_field(selection->rows, selection_row(selection, i), column);
}

guint selection_keep(Selection *selection, const bool *keeps)
{
    guint before = selection->kept->len;
    guint left = 0;
    for (guint i = 0; i < before; i++)
        if (keeps[i])
            g_array_index(selection->kept, guint, left++) = selection_row(selection, i);
    g_array_set_size(selection->kept, left);
    return before - left;
}

static gboolean is_same_value(const void *a, const void *b)
{
    return g_ascii_strcasecmp(a, b) == 0;
}

GPtrArray *selection_values(const Selection *selection, int column, guint most)
{
    GPtrArray *values = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < selection->kept->len && values->len <= most; i++) {
        const char *value = selection_field(selection, i, column);
        if (!g_ptr_array_find_with_equal_func(values, value, is_same_value, NULL))
            g_ptr_array_add(values, g_strdup(value));
    }
    return values;
}

const char *selection_advice(const Selection *selection, int column, const char *values)
{
    g_autofree char *filter =
        g_strconcat(rows_column_name(selection->rows, column), "=", values, NULL);
    bool is_plain = g_regex_match_simple("^[\\w.=-]*$", filter, 0, 0);
    g_autofree char *quoted = is_plain ? g_strdup(filter) : g_shell_quote(filter);
    g_autofree char *advice =
        g_strdup_printf(selection->options->in_scenario ? "%s: [%s]" : "%s %s",
                        log_option_name(selection->options, "where"), quoted);
    return g_intern_string(advice);
}

/* Values are compared without regard to case. A|B lists alternatives, and * is any value. */
static bool apply_filter(Selection *selection, const char *filter, GError **error)
{
    const char *option = log_option_name(selection->options, "where");
    const char *equals = strchr(filter, '=');
    if (!equals || equals == filter)
        return FAIL(error, "%s takes COLUMN=VALUE or COLUMN!=VALUE, not '%s'", option, filter);
    bool negated = equals[-1] == '!';
    g_autofree char *name = g_strndup(filter, (gsize)(equals - filter - negated));
    int column = 0;
    if (!rows_find_column(selection->rows, name, option, &column, error))
        return false;
    selection->is_filtered[column] = true;
    g_auto(GStrv) values = g_strsplit(equals[1] ? equals + 1 : "|", "|", -1);
    for (char **value = values; *value; value++)
        g_strstrip(*value);
    g_autofree bool *keeps = g_new0(bool, selection->kept->len);
    bool keeps_any = false;
    for (guint i = 0; i < selection->kept->len; i++) {
        keeps[i] = (!negated && strcmp(equals, "=*") == 0) ||
                   (text_find_word((const char *const *)values,
                                   selection_field(selection, i, column)) >= 0) != negated;
        keeps_any |= keeps[i];
    }
    if (!keeps_any)
        return FAIL(error, "%s: no row has %s; that column has values such as '%.60s'",
                    selection->rows->name, filter, selection_contents(selection, column).example);
    guint dropped = selection_keep(selection, keeps);
    if (dropped > 0)
        notes_add(selection->notes, "Dropped %u row%s without %s.", dropped, text_plural(dropped),
                  filter);
    return true;
}

static bool says_no(const char *value)
{
    return field_is_missing(value) || text_find_word(WORDS("0", "false", "no", "n"), value) >= 0;
}

/* An inventory has a row for each part, and an event in only some. */
static bool check_for_other_rows(const Selection *selection, int column, GError **error)
{
    enum { MOST_SORTS = 8 };
    const char *name = rows_column_name(selection->rows, column);
    if (selection->is_filtered[column] ||
        !name_has(name, WORDS("event", "failure", "fault", "failed")) ||
        !name_has_only(name,
                       WORDS("event", "failure", "fault", "failed", "type", "kind", "is", "has")))
        return true;
    g_autoptr(GPtrArray) values = selection_values(selection, column, MOST_SORTS);
    g_autoptr(GString) events = g_string_new(NULL);
    bool is_flag = false;
    for (guint i = 0; i < values->len; i++) {
        const char *value = values->pdata[i];
        is_flag |= values->len == 2 && text_find_word(WORDS("1", "true", "yes", "y"), value) >= 0;
        if (!says_no(value))
            g_string_append_printf(events, "%s%s", events->len ? "|" : "", value);
    }
    guint without = 0;
    for (guint i = 0; i < selection->kept->len; i++)
        without += says_no(selection_field(selection, i, column));
    if (values->len > MOST_SORTS || events->len == 0 ||
        without <= (is_flag ? 0 : selection->kept->len / 2) ||
        selection_contents(selection, column).kind > FIELD_NUMBER)
        return true;
    return FAIL(error,
                "%s: %u of the %u rows have no '%s', so they seem to be no failures; keep the "
                "others with %s, or all with %s",
                selection->rows->name, without, selection->kept->len, name,
                selection_advice(selection, column, events->str),
                selection_advice(selection, column, "*"));
}

bool selection_filter(Selection *selection, GError **error)
{
    const GPtrArray *filters = selection->options->filters;
    for (guint i = 0; filters && i < filters->len; i++)
        if (!apply_filter(selection, filters->pdata[i], error))
            return false;
    for (int column = 0; column < (int)selection->rows->columns->len; column++)
        if (!check_for_other_rows(selection, column, error))
            return false;
    return true;
}

void selection_note_mixtures(const Selection *selection)
{
    enum { MOST_SORTS = 50 };
    for (int column = 0; column < (int)selection->rows->columns->len; column++) {
        const char *name = rows_column_name(selection->rows, column);
        if (selection->is_filtered[column] ||
            !name_has_only(
                name, WORDS("system", "cluster", "site", "state", "status", "severity", "level")))
            continue;
        g_autoptr(GPtrArray) values = selection_values(selection, column, MOST_SORTS);
        if (values->len > 1 && values->len <= MOST_SORTS)
            notes_add(selection->notes,
                      "The column '%s' has %u values, and all their rows were taken as failures of "
                      "one machine. Choose among them as in %s.",
                      name, values->len, selection_advice(selection, column, values->pdata[0]));
    }
}

ColumnContents selection_contents(const Selection *selection, int column)
{
    enum { SAMPLE = 200 };
    ColumnContents contents = {FIELD_MISSING, true, ""};
    int counts[FIELD_KIND_COUNT] = {0};
    int seen = 0;
    for (guint i = 0; i < selection->kept->len && (seen < SAMPLE || contents.is_constant); i++) {
        const char *text = selection_field(selection, i, column);
        if (field_is_missing(text))
            continue;
        contents.example = seen == 0 ? text : contents.example;
        contents.is_constant &= strcmp(text, contents.example) == 0;
        counts[seen++ < SAMPLE ? field_kind(text) : FIELD_MISSING]++;
    }
    counts[FIELD_MOMENT] += counts[FIELD_MOMENT] > 0 ? counts[FIELD_DAY] : 0;
    for (int kind = FIELD_TEXT, most = 1; kind < FIELD_KIND_COUNT; kind++)
        if (counts[kind] >= most) {
            most = counts[kind];
            contents.kind = (FieldKind)kind;
        }
    contents.is_constant &= seen > 1;
    return contents;
}
