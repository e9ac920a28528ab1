/* The data of a figure or a CSV file: rows of values under named columns. */
#pragma once

#include "sim/base/literal.h"

typedef struct {
    GPtrArray *columns; /* their names, in order of appearance */
    GPtrArray *rows;
} Dataset;

/* Starts without a row or a column. */
Dataset *dataset_create(void);
void dataset_free(Dataset *dataset);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Dataset, dataset_free)

/* Begins a row, whose cells are empty. */
void dataset_add_row(Dataset *dataset);

/* Each sets a cell of the last row, and adds its column if that is new. The first takes over the
 * value. NaN leaves a cell empty. */
void dataset_set(Dataset *dataset, const char *column, Literal *value);
void dataset_real(Dataset *dataset, const char *column, double number);
void dataset_count(Dataset *dataset, const char *column, double number);
void dataset_text(Dataset *dataset, const char *column, const char *text);

/* Adds the rows of another. */
void dataset_append(Dataset *dataset, const Dataset *more);

/* The position of a column, which must exist. */
guint dataset_column(const Dataset *dataset, const char *name);

/* NULL if the cell was never set. */
Literal *dataset_cell(const Dataset *dataset, guint row, guint column);

/* The number in a column that exists; NaN if the cell has none. */
double dataset_number(const Dataset *dataset, guint row, const char *column);
