#include "sim/resilience/spare_pool.h"

SparePool spare_pool_create(const Allocation *allocation)
{
    SparePool pool = {allocation, g_array_new(false, false, sizeof(Rank))};
    for (Rank rank = allocation->working_ranks; rank < allocation->ranks; rank++)
        spare_pool_give_back(&pool, rank);
    return pool;
}

void spare_pool_clear(SparePool *pool)
{
    g_array_unref(pool->idle);
}

void spare_pool_take(SparePool *pool, int near_host, guint count, GArray *taken)
{
    Rank *idle = &g_array_index(pool->idle, Rank, 0);
    allocation_sort_ranks(pool->allocation, near_host, idle, pool->idle->len);
    g_array_append_vals(taken, idle, count);
    g_array_remove_range(pool->idle, 0, count);
}

void spare_pool_give_back(SparePool *pool, Rank rank)
{
    g_array_append_val(pool->idle, rank);
}

int spare_pool_drop_host(SparePool *pool, int host)
{
    guint before = pool->idle->len;
    for (guint i = before; i-- > 0;)
        if (allocation_rank_host(pool->allocation, g_array_index(pool->idle, Rank, i)) == host)
            g_array_remove_index_fast(pool->idle, i);
    return (int)(before - pool->idle->len);
}
