/* The combinations of a sweep. The last axis varies fastest. */
#pragma once

#include "sim/scenario/scenario.h"

enum { GRID_MOST_CELLS = 20000 };

typedef struct {
    Value *base;     /* the scenario without its sweep block */
    GPtrArray *axes; /* of lists, each with the varied path as its key */
    int cell_count;
} Grid;

/* The axes are the "KEY=A,B,C" of --vary if there are any, and else the scenario's sweep block
 * without the keys that --set has fixed. An axis called "cases" lists maps of keys that go
 * together. */
Grid *grid_create(const Value *document, const GPtrArray *variations, GError **error);
void grid_free(Grid *grid);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Grid, grid_free)

Scenario *grid_scenario(const Grid *grid, int cell, const char *origin, GError **error);

/* The cell's value on each axis. */
json_t *grid_labels(const Grid *grid, int cell);
