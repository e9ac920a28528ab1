#include "sim/workload/checkpoint_store.h"

CheckpointStore checkpoint_store_create(void)
{
    return (CheckpointStore){
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_hash_table_unref)};
}

void checkpoint_store_clear(CheckpointStore *store)
{
    g_hash_table_unref(store->checkpoints);
}

static size_t cell_bytes(const Region *region)
{
    return equation_cell_values(region->equation, region_finest(region)->n) * sizeof(double);
}

static void insert(CheckpointStore *store, int number, CellId cell, GBytes *values)
{
    void *key = GINT_TO_POINTER(number);
    if (!g_hash_table_contains(store->checkpoints, key))
        g_hash_table_insert(store->checkpoints, key,
                            g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_bytes_unref));
    g_hash_table_insert(g_hash_table_lookup(store->checkpoints, key), GINT_TO_POINTER(cell),
                        values);
}

void checkpoint_store_save(CheckpointStore *store, int number, const Region *region)
{
    for (int i = 0; i < region->plan.cell_count; i++) {
        CellId cell = region->plan.cells[i].id;
        double *values = g_malloc(cell_bytes(region));
        region_read(region, cell, values);
        insert(store, number, cell, g_bytes_new_take(values, cell_bytes(region)));
    }
}

void checkpoint_store_restore(const CheckpointStore *store, int number, Region *region)
{
    for (int i = 0; i < region->plan.cell_count; i++) {
        CellId cell = region->plan.cells[i].id;
        region_write(region, cell, checkpoint_store_find(store, number, cell));
    }
}

const double *checkpoint_store_find(const CheckpointStore *store, int number, CellId cell)
{
    GHashTable *cells = g_hash_table_lookup(store->checkpoints, GINT_TO_POINTER(number));
    GBytes *saved = cells ? g_hash_table_lookup(cells, GINT_TO_POINTER(cell)) : NULL;
    return saved ? g_bytes_get_data(saved, NULL) : NULL;
}

void checkpoint_store_adopt(CheckpointStore *store, int number, CellId cell, double *values,
                            size_t count)
{
    insert(store, number, cell, g_bytes_new_take(values, count * sizeof *values));
}

void checkpoint_store_prune(CheckpointStore *store, const CheckpointTimer *timer)
{
    GHashTableIter each;
    g_hash_table_iter_init(&each, store->checkpoints);
    for (void *number = NULL; g_hash_table_iter_next(&each, &number, NULL);)
        if (!checkpoint_timer_needs(timer, GPOINTER_TO_INT(number)))
            g_hash_table_iter_remove(&each);
}
