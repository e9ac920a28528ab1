/* The combinations of a sweep. The last axis varies fastest. */
#pragma once

#include "sim/base/literal.h"
#include "sim/scenario/scenario.h"

enum { GRID_MOST_CELLS = 20000 };

typedef struct {
    Value *base;     /* the scenario without its sweep block */
    GPtrArray *axes; /* of lists, each with the varied path as its key */
    int cell_count;
} Grid;

/* A cell's value on one axis. */
typedef struct {
    char *key;
    Literal *value;
} Setting;

/* The key under which a cell has the name or the number of its case. */
#define CASE_KEY "case"

/* The axes are the "KEY=A,B,C" of --vary if there are any, and else the scenario's sweep block
 * without the keys that --set has fixed. An axis called "cases" lists maps of keys that go
 * together. */
Grid *grid_create(const Value *document, const GPtrArray *variations, GError **error);
void grid_free(Grid *grid);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Grid, grid_free)

/* A new scenario for one cell, or NULL if its values do not bind. */
Scenario *grid_scenario(const Grid *grid, int cell, const char *origin, GError **error);

/* A setting for each axis. The caller frees the array and what its items hold. */
Setting *grid_settings(const Grid *grid, int cell);

/* The same as one line, for an error. The caller frees it. */
char *grid_describe(const Grid *grid, int cell);
