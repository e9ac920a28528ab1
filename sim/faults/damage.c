#include "sim/faults/damage.h"

static Rank present_holder(const Director *director, Rank rank)
{
    for (void *successor = NULL; g_hash_table_lookup_extended(
             director->successors, GINT_TO_POINTER(rank), NULL, &successor);)
        rank = GPOINTER_TO_INT(successor);
    return rank;
}

static void lose_rank(const Director *director, Rank rank, Ruling *ruling, Hit *hit)
{
    int count = 0;
    const CellId *cells = layout_cells(director->layout, rank, &count);
    if (count == 0 || !g_hash_table_add(ruling->struck_ranks, GINT_TO_POINTER(rank)))
        return;
    g_array_append_vals(ruling->lost, cells, (guint)count);
    hit->lost_cells += count;
    hit->lost_ranks++;
}

/* The job's ranks on a host, whether working, idle or dead. */
static GArray *ranks_on(const Director *director, int host)
{
    int count = 0;
    const int *first = placement_ranks_on(director->job->placement, host, &count);
    GArray *ranks =
        g_array_append_vals(g_array_new(false, false, sizeof(Rank)), first, (guint)count);
    for (Rank rank = director->job->scenario->job.ranks;
         count == 0 && rank < director_world_size(director); rank++)
        if (pool_host(&director->pool, rank) == host)
            g_array_append_val(ranks, rank);
    return ranks;
}

static void lose_host(Director *director, int host, bool only_if_idle, Ruling *ruling, Hit *hit)
{
    if (director->is_down[host])
        return;
    g_autoptr(GArray) ranks = ranks_on(director, host);
    for (guint i = 0; only_if_idle && i < ranks->len; i++)
        if (team_find(&director->layout->team, g_array_index(ranks, Rank, i)) >= 0)
            return;
    if (ranks->len == 0)
        return;
    director->is_down[host] = true;
    g_array_append_val(ruling->failed_hosts, host);
    hit->lost_spares += pool_drop_host(&director->pool, host);
    for (guint i = 0; i < ranks->len; i++)
        lose_rank(director, g_array_index(ranks, Rank, i), ruling, hit);
}

static int aimed_host(const Director *director, const Strike *strike)
{
    switch (strike->target) {
    case TARGET_CELL:
        return pool_host(&director->pool, director->layout->rank_of[strike->index]);
    case TARGET_RANK:
        return pool_host(&director->pool, present_holder(director, strike->index));
    case TARGET_HOST:
        return strike->index;
    default:
        return pool_node_host(&director->pool, strike->index);
    }
}

Hit damage_apply(Director *director, const Strike *strike, Ruling *ruling)
{
    Hit hit = {.strike = *strike, .host = aimed_host(director, strike)};
    if (strike->target == TARGET_CELL) {
        hit.lost_cells = hit.lost_ranks = 1;
        g_array_append_val(ruling->lost, strike->index);
    } else if (strike->domain == DOMAIN_RANK) {
        lose_rank(director, present_holder(director, strike->index), ruling, &hit);
    } else {
        HostRange hosts = domain_hosts(director->job->platform, strike->domain, hit.host);
        for (int host = hosts.first; host < hosts.end; host++)
            lose_host(director, host, strike->target == TARGET_IDLE_SPARE, ruling, &hit);
    }
    return hit;
}
