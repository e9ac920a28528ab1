#include "sim/logs/rows.h"

#include "sim/base/text.h"
#include "sim/logs/fields.h"
#include "sim/logs/names.h"

#include <string.h>

static void row_clear(void *row)
{
    g_ptr_array_unref(((Row *)row)->fields);
}

static Rows *rows_create(const char *name)
{
    Rows *rows = g_new0(Rows, 1);
    *rows = (Rows){name, "line", g_ptr_array_new_with_free_func(g_free),
                   g_array_new(false, false, sizeof(Row)), g_ptr_array_new_with_free_func(g_free)};
    g_array_set_clear_func(rows->rows, row_clear);
    return rows;
}

/* The richest kind of field in the first rows. */
static FieldKind best_kind(const Rows *rows)
{
    FieldKind best = FIELD_MISSING;
    for (guint row = 0; row < MIN(rows->rows->len, ROWS_PREAMBLE); row++)
        for (int column = 0; column < (int)rows->columns->len; column++) {
            FieldKind kind = field_kind(rows_field(rows, row, column));
            best = MAX(best, kind == FIELD_MOMENT ? FIELD_DAY : kind);
        }
    return best;
}

/* A node list's commas can make aligned columns look like CSV, but not one with dates in it. */
static Rows *parse_table(const char *name, const char *text, HeaderTest test, GError **error)
{
    g_autoptr(GError) problem = NULL;
    g_autoptr(Rows) csv = rows_create(name);
    bool is_csv = rows_read_csv(csv, text, test, &problem);
    FieldKind best = MAX(best_kind(csv), FIELD_TEXT);
    if (best < FIELD_DAY) {
        g_autoptr(Rows) aligned = rows_create(name);
        rows_read_aligned(aligned, text, test);
        if (best_kind(aligned) > best)
            return g_steal_pointer(&aligned);
    }
    if (!is_csv)
        g_propagate_error(error, g_steal_pointer(&problem));
    return is_csv ? g_steal_pointer(&csv) : NULL;
}

static bool check_is_no_running_log(const char *name, const char *text, GError **error)
{
    g_autofree char *first = g_strndup(text, strcspn(text, "\n"));
    return !g_regex_match_simple(
               "^(\\[\\d{4}-\\d\\d-\\d\\d[^]]*\\]|[A-Z][a-z]{2} [ \\d]\\d \\d\\d:\\d\\d:\\d\\d "
               "\\S+ \\S+:) ",
               first, 0, 0) ||
           FAIL(error,
                "%s: a program's running log is no table of failures; make one with a row for "
                "each, as 'sacctmgr --parsable2 show event start=DATE' does for Slurm",
                name);
}

Rows *rows_parse(const char *name, const char *text, HeaderTest test, GError **error)
{
    const char *first = text + strspn(text, " \t\n");
    if (!check_is_no_running_log(name, first, error))
        return NULL;
    bool is_json = *first == '[' || *first == '{' || g_str_has_suffix(name, ".json");
    g_autoptr(Rows) rows = is_json ? rows_create(name) : parse_table(name, text, test, error);
    bool is_read = rows && (!is_json || rows_read_json(rows, text, error)) &&
                   (rows->rows->len > 0 || FAIL(error, "%s: the log has no rows", name));
    return is_read ? g_steal_pointer(&rows) : NULL;
}

void rows_free(Rows *rows)
{
    g_ptr_array_unref(rows->columns);
    g_array_unref(rows->rows);
    g_ptr_array_unref(rows->notes);
    g_free(rows);
}

const char *rows_field(const Rows *rows, guint row, int column)
{
    const GPtrArray *fields = g_array_index(rows->rows, Row, row).fields;
    return column >= 0 && (guint)column < fields->len && fields->pdata[column]
               ? fields->pdata[column]
               : "";
}

char *rows_list_columns(const Rows *rows)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (guint i = 0; i < MIN(rows->columns->len, 20); i++)
        g_ptr_array_add(names, rows->columns->pdata[i]);
    g_ptr_array_add(names, NULL);
    return g_strjoinv(", ", (char **)names->pdata);
}

bool rows_find_column(const Rows *rows, const char *name, const char *option, int *column,
                      GError **error)
{
    int matches = 0;
    for (guint i = 0; i < rows->columns->len; i++)
        if (name_equals(rows->columns->pdata[i], name) && matches++ == 0)
            *column = (int)i;
    gint64 number = 0;
    if (matches == 0 &&
        g_ascii_string_to_signed(name, 10, 1, MAX(rows->columns->len, 1), &number, NULL)) {
        *column = (int)number - 1;
        return rows->columns->len > 0;
    }
    if (matches == 1)
        return true;
    g_autofree char *names = rows_list_columns(rows);
    return FAIL(error, "%s: %s: %s column is called '%s'; the columns are %.400s, or their numbers",
                rows->name, option, matches ? "more than one" : "no", name, names);
}

void rows_append(Rows *rows, int line, GPtrArray *fields)
{
    Row row = {line, fields};
    g_array_append_val(rows->rows, row);
}

bool rows_have_figures(const GPtrArray *fields)
{
    for (guint i = 0; i < fields->len; i++)
        if (field_kind(fields->pdata[i]) > FIELD_TEXT)
            return true;
    return false;
}

bool rows_is_rule(const char *text)
{
    size_t length = strspn(text, "-=+|: ");
    return (!text[length] || text[length] == '\n') &&
           (memmem(text, length, "--", 2) || memmem(text, length, "==", 2));
}

void rows_note_skipped(Rows *rows, int count, const char *what, int first_line)
{
    if (count > 0)
        notes_add(rows->notes, "Skipped %d line%s %s, first line %d.", count, text_plural(count),
                  what, first_line);
}
