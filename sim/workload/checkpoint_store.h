/* The cells of each checkpoint, by its number. It stands for the partners' memory and for the file
 * system; the timer says which checkpoints are still there. */
#pragma once

#include "sim/resilience/checkpoint_timer.h"
#include "solver/multigrid/region.h"

typedef struct {
    GHashTable *checkpoints; /* tables of GBytes by CellId */
} CheckpointStore;

/* Starts empty. */
CheckpointStore checkpoint_store_create(void);
void checkpoint_store_clear(CheckpointStore *store);

/* Copies all of a region's cells. */
void checkpoint_store_save(CheckpointStore *store, int number, const Region *region);

/* Gives the region's cells their saved values, or zero if there are none. */
void checkpoint_store_restore(const CheckpointStore *store, int number, Region *region);

/* One cell's saved values, or NULL. */
const double *checkpoint_store_find(const CheckpointStore *store, int number, CellId cell);

/* Takes over `count` values as a cell's. */
void checkpoint_store_adopt(CheckpointStore *store, int number, CellId cell, double *values,
                            size_t count);

/* Frees the checkpoints that the timer no longer needs. */
void checkpoint_store_prune(CheckpointStore *store, const CheckpointTimer *timer);
