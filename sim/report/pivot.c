#include "sim/report/pivot.h"

#include <string.h>

Pivot pivot_create(void)
{
    return (Pivot){g_ptr_array_new_with_free_func(g_free), g_ptr_array_new_with_free_func(g_free),
                   g_hash_table_new(g_str_hash, g_str_equal),
                   g_hash_table_new(g_str_hash, g_str_equal)};
}

void pivot_clear(Pivot *pivot)
{
    g_hash_table_unref(pivot->row_numbers);
    g_hash_table_unref(pivot->column_numbers);
    g_ptr_array_unref(pivot->rows);
    g_ptr_array_unref(pivot->columns);
}

/* Numbers distinct labels in order of appearance. */
static guint position_of(GHashTable *numbers, GPtrArray *labels, const char *label)
{
    if (!g_hash_table_contains(numbers, label)) {
        char *own = g_strdup(label);
        g_hash_table_insert(numbers, own, GUINT_TO_POINTER(labels->len));
        g_ptr_array_add(labels, own);
    }
    return GPOINTER_TO_UINT(g_hash_table_lookup(numbers, label));
}

char *pivot_label(const Setting *settings, int count)
{
    GString *label = g_string_new(NULL);
    for (int i = 0; i < count; i++) {
        const char *key = settings[i].key;
        g_autofree char *value = literal_show(settings[i].value);
        g_string_append_printf(label, "%s%s=%s", label->len ? ", " : "",
                               strrchr(key, '.') ? strrchr(key, '.') + 1 : key, value);
    }
    return g_string_free(label, false);
}

PivotCell pivot_place(Pivot *pivot, const Setting *settings, int count)
{
    int down = count > 1 ? count - 1 : count;
    g_autofree char *row = pivot_label(settings, down);
    g_autofree char *column = down < count ? pivot_label(&settings[down], 1) : g_strdup("");
    return (PivotCell){position_of(pivot->row_numbers, pivot->rows, row),
                       position_of(pivot->column_numbers, pivot->columns, column)};
}
