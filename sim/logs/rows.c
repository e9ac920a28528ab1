#include "sim/logs/rows.h"

#include <string.h>

static void row_clear(void *row)
{
    g_ptr_array_unref(((Row *)row)->fields);
}

Rows *rows_parse(const char *name, const char *text, HeaderTest is_header, const void *context,
                 GError **error)
{
    g_autoptr(Rows) rows = g_new0(Rows, 1);
    *rows = (Rows){name, "line", g_ptr_array_new_with_free_func(g_free),
                   g_array_new(false, false, sizeof(Row))};
    g_array_set_clear_func(rows->rows, row_clear);
    char first = text[strspn(text, " \t\n")];
    bool is_json = first == '[' || first == '{' || g_str_has_suffix(name, ".json");
    bool read = is_json ? rows_read_json(rows, text, error)
                        : rows_read_csv(rows, text, is_header, context, error);
    if (read && rows->rows->len == 0)
        read = FAIL(error, "%s: the log has no rows", name);
    return read ? g_steal_pointer(&rows) : NULL;
}

void rows_free(Rows *rows)
{
    g_ptr_array_unref(rows->columns);
    g_array_unref(rows->rows);
    g_free(rows);
}

const char *rows_field(const Rows *rows, guint row, int column)
{
    const GPtrArray *fields = g_array_index(rows->rows, Row, row).fields;
    return column >= 0 && (guint)column < fields->len && fields->pdata[column]
               ? fields->pdata[column]
               : "";
}

void rows_append(Rows *rows, int line, GPtrArray *fields)
{
    Row row = {line, fields};
    g_array_append_val(rows->rows, row);
}
