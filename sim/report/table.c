#include "sim/report/table.h"

#include <stdbool.h>

struct Table {
    guint label_columns;
    GPtrArray *rows;
    GArray *widths;
};

Table *table_create(guint label_columns)
{
    Table *table = g_new0(Table, 1);
    *table =
        (Table){label_columns, g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref),
                g_array_new(false, true, sizeof(glong))};
    return table;
}

void table_set(Table *table, guint row, guint column, char *text)
{
    while (table->rows->len <= row)
        g_ptr_array_add(table->rows, g_ptr_array_new_with_free_func(g_free));
    GPtrArray *cells = table->rows->pdata[row];
    g_ptr_array_set_size(cells, (int)MAX(cells->len, column + 1));
    g_free(cells->pdata[column]);
    cells->pdata[column] = text;
    g_array_set_size(table->widths, MAX(table->widths->len, column + 1));
    glong *width = &g_array_index(table->widths, glong, column);
    *width = MAX(*width, g_utf8_strlen(text, -1));
}

void table_set_headings(Table *table, const char *const *headings)
{
    for (guint i = 0; headings[i]; i++)
        table_set(table, 0, i, g_strdup(headings[i]));
}

void table_print(Table *table, GString *out)
{
    for (guint row = 0; row < table->rows->len; row++) {
        const GPtrArray *cells = table->rows->pdata[row];
        for (guint column = 0; column < cells->len; column++) {
            const char *text = cells->pdata[column] ? cells->pdata[column] : "";
            int padding =
                (int)(g_array_index(table->widths, glong, column) - g_utf8_strlen(text, -1));
            bool left = column < table->label_columns;
            g_string_append_printf(out, "  %*s%s%*s", left ? 0 : padding + 1, "", text,
                                   left ? padding : 0, "");
        }
        g_string_append_c(out, '\n');
    }
    g_ptr_array_unref(table->rows);
    g_array_unref(table->widths);
    g_free(table);
}
