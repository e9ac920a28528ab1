/* Saved cells. It stands for the partners' memory or the file system, and no fault touches it. */
#pragma once

#include "solver/multigrid/region.h"

#include <glib.h>

typedef struct {
    GHashTable *cells; /* of GBytes, by CellId */
} CheckpointStore;

/* Starts empty. */
CheckpointStore checkpoint_store_create(void);
void checkpoint_store_clear(CheckpointStore *store);

/* Copies all of a region's cells. */
void checkpoint_store_save(CheckpointStore *store, const Region *region);

/* Gives the region's cells their saved values, or zero if there are none. */
void checkpoint_store_restore(const CheckpointStore *store, Region *region);

/* One cell's saved values, or NULL. */
const double *checkpoint_store_find(const CheckpointStore *store, CellId cell);

/* Takes over `count` values as a cell's. */
void checkpoint_store_adopt(CheckpointStore *store, CellId cell, double *values, size_t count);
