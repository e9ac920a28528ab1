#include "sim/report/dataset.h"

static void free_cell(void *cell)
{
    literal_unref(cell);
}

Dataset *dataset_create(void)
{
    Dataset *dataset = g_new0(Dataset, 1);
    *dataset = (Dataset){g_ptr_array_new_with_free_func(g_free),
                         g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref)};
    return dataset;
}

void dataset_free(Dataset *dataset)
{
    g_ptr_array_unref(dataset->columns);
    g_ptr_array_unref(dataset->rows);
    g_free(dataset);
}

void dataset_add_row(Dataset *dataset)
{
    g_ptr_array_add(dataset->rows, g_ptr_array_new_with_free_func(free_cell));
}

void dataset_set(Dataset *dataset, const char *column, Literal *value)
{
    guint at = dataset->columns->len;
    if (!g_ptr_array_find_with_equal_func(dataset->columns, column, g_str_equal, &at))
        g_ptr_array_add(dataset->columns, g_strdup(column));
    GPtrArray *cells = dataset->rows->pdata[dataset->rows->len - 1];
    g_ptr_array_set_size(cells, (int)MAX(cells->len, at + 1));
    literal_unref(cells->pdata[at]);
    cells->pdata[at] = value;
}

void dataset_real(Dataset *dataset, const char *column, double number)
{
    dataset_set(dataset, column, literal_of_real(number));
}

void dataset_count(Dataset *dataset, const char *column, double number)
{
    dataset_set(dataset, column, literal_of_count(number));
}

void dataset_text(Dataset *dataset, const char *column, const char *text)
{
    dataset_set(dataset, column, literal_of_text(text));
}

void dataset_append(Dataset *dataset, const Dataset *more)
{
    for (guint row = 0; row < more->rows->len; row++) {
        dataset_add_row(dataset);
        for (guint column = 0; column < more->columns->len; column++)
            dataset_set(dataset, more->columns->pdata[column],
                        literal_ref(dataset_cell(more, row, column)));
    }
}

guint dataset_column(const Dataset *dataset, const char *name)
{
    guint at = 0;
    if (!g_ptr_array_find_with_equal_func(dataset->columns, name, g_str_equal, &at))
        g_error("a figure has no column '%s'", name);
    return at;
}

Literal *dataset_cell(const Dataset *dataset, guint row, guint column)
{
    const GPtrArray *cells = dataset->rows->pdata[row];
    return column < cells->len ? cells->pdata[column] : NULL;
}

double dataset_number(const Dataset *dataset, guint row, const char *column)
{
    return literal_number(dataset_cell(dataset, row, dataset_column(dataset, column)));
}
