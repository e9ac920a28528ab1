/* A sweep's results as a table: the last varied key across, the others down. */
#pragma once

#include "sim/base/json.h"

typedef struct {
    guint row, column;
} PivotCell;

typedef struct {
    GPtrArray *rows, *columns; /* their labels, such as "eta=4" */
    GArray *cells;             /* by result */
} Pivot;

Pivot pivot_create(const json_t *results);
void pivot_clear(Pivot *pivot);

/* A run's field; NaN if it did not converge. */
double sweep_value(const json_t *result, const char *field);

/* The first run with the lowest such value, or NULL. */
const json_t *sweep_best(const json_t *results, const char *field);

/* The answer in one sentence. */
char *sweep_answer(const json_t *results);
