#include "sim/workload/checkpoint_store.h"

#include <string.h>

CheckpointStore checkpoint_store_create(void)
{
    return (CheckpointStore){
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_bytes_unref)};
}

void checkpoint_store_clear(CheckpointStore *store)
{
    g_hash_table_unref(store->cells);
}

static size_t cell_bytes(const Region *region)
{
    return lattice_size(CELL, region_finest(region)->n) * sizeof(double);
}

void checkpoint_store_save(CheckpointStore *store, const Region *region)
{
    for (int i = 0; i < region->plan.cell_count; i++) {
        CellId cell = region->plan.cells[i].id;
        g_hash_table_insert(store->cells, GINT_TO_POINTER(cell),
                            g_bytes_new(region_values(region, cell), cell_bytes(region)));
    }
}

void checkpoint_store_restore(const CheckpointStore *store, Region *region)
{
    for (int i = 0; i < region->plan.cell_count; i++) {
        CellId cell = region->plan.cells[i].id;
        const double *saved = checkpoint_store_find(store, cell);
        if (saved)
            memcpy(region_values(region, cell), saved, cell_bytes(region));
        else
            memset(region_values(region, cell), 0, cell_bytes(region));
    }
}

const double *checkpoint_store_find(const CheckpointStore *store, CellId cell)
{
    GBytes *saved = g_hash_table_lookup(store->cells, GINT_TO_POINTER(cell));
    return saved ? g_bytes_get_data(saved, NULL) : NULL;
}

void checkpoint_store_adopt(CheckpointStore *store, CellId cell, double *values, size_t count)
{
    g_hash_table_insert(store->cells, GINT_TO_POINTER(cell),
                        g_bytes_new_take(values, count * sizeof *values));
}
