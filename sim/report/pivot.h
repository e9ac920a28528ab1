/* A sweep's cells as a table: the last varied key across, the others down. */
#pragma once

#include "sim/scenario/grid.h"

typedef struct {
    guint row, column;
} PivotCell;

typedef struct {
    GPtrArray *rows, *columns; /* their labels, such as "eta=4" */
    GHashTable *row_numbers, *column_numbers;
} Pivot;

/* Starts empty. */
Pivot pivot_create(void);
void pivot_clear(Pivot *pivot);

/* Settings in short, as "eta=4, cubes=3". The caller frees it. */
char *pivot_label(const Setting *settings, int count);

/* The place of a cell with these settings; adds its row and its column if they are new. */
PivotCell pivot_place(Pivot *pivot, const Setting *settings, int count);
