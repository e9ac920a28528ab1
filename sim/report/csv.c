#include "sim/report/csv.h"

#include <math.h>
#include <string.h>

static void append_text(GString *out, const char *text)
{
    g_autoptr(GString) cell = g_string_new(text);
    if (*text && strchr("=+-@\t\r", *text))
        g_string_prepend_c(cell, '\'');
    bool quoted = strpbrk(text, ",;\"\n\r\t") != NULL;
    g_string_replace(cell, "\"", "\"\"", 0);
    g_string_append_printf(out, quoted ? "\"%s\"" : "%s", cell->str);
}

static void append_value(GString *out, const Literal *value)
{
    if (literal_is_null(value))
        return;
    g_autofree char *text = literal_show(value);
    if (isnan(literal_number(value)))
        append_text(out, text);
    else
        g_string_append(out, text);
}

char *csv_of(const Dataset *dataset)
{
    GString *out = g_string_new(NULL);
    for (guint line = 0; line <= dataset->rows->len; line++) {
        for (guint column = 0; column < dataset->columns->len; column++) {
            g_string_append(out, column > 0 ? "," : "");
            if (line == 0)
                append_text(out, dataset->columns->pdata[column]);
            else
                append_value(out, dataset_cell(dataset, line - 1, column));
        }
        g_string_append_c(out, '\n');
    }
    return g_string_free(out, false);
}
