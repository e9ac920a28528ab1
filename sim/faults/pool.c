#include "sim/faults/pool.h"

#include <math.h>
#include <stdlib.h>

static void choose_hosts(SparePool *pool)
{
    const Job *job = pool->job;
    g_autofree bool *working = g_new0(bool, (gsize)job->platform->host_count);
    for (int node = 0; node < job->placement->node_count; node++)
        working[job->placement->host_of_node[node]] = true;
    for (int host = 0, node = 0; node < pool->node_count; host++)
        if (!working[host])
            pool->host_of_node[node++] = host;
}

/* Real processes are dear, so a native job starts only the spares that its faults can use. */
static int most_spares(const Job *job)
{
    bool bounded = job->scenario->engine == ENGINE_NATIVE && !isfinite(job_mtbf_s(job));
    for (guint i = 0; i < job->strikes->len; i++) {
        const Strike *strike = &g_array_index(job->strikes, Strike, i);
        bounded &= strike->domain <= DOMAIN_NODE &&
                   strike_ranks(strike, job->platform, job->placement) > 0;
    }
    return bounded ? job->spares_needed : G_MAXINT;
}

SparePool pool_create(const Job *job, int nodes, Distance distance)
{
    SparePool pool = {job, distance, nodes, g_new0(int, (gsize)nodes + 1),
                      .idle = g_array_new(false, false, sizeof(Rank))};
    choose_hosts(&pool);
    g_autoptr(GArray) hosts = g_array_new(false, false, sizeof(int));
    int most = most_spares(job);
    for (int node = 0; node < nodes; node++) {
        int host = pool.host_of_node[node];
        for (int slot = placement_slots(job->scenario, job->platform, host);
             slot > 0 && pool.spare_count < most; slot--) {
            g_array_append_val(hosts, host);
            pool_give_back(&pool, job->scenario->job.ranks + pool.spare_count++);
        }
    }
    pool.host_of_spare = g_array_steal(hosts, NULL);
    return pool;
}

void pool_clear(SparePool *pool)
{
    g_free(pool->host_of_node);
    g_free(pool->host_of_spare);
    g_array_unref(pool->idle);
}

int pool_host(const SparePool *pool, Rank rank)
{
    int ranks = pool->job->scenario->job.ranks;
    return rank < ranks ? pool->job->placement->host_of_rank[rank]
                        : pool->host_of_spare[rank - ranks];
}

int pool_node_host(const SparePool *pool, int node)
{
    const Placement *placement = pool->job->placement;
    return node < placement->node_count ? placement->host_of_node[node]
                                        : pool->host_of_node[node - placement->node_count];
}

typedef struct {
    int hops;
    Rank rank;
} Candidate;

static int compare_candidates(const void *left, const void *right)
{
    const Candidate *a = left;
    const Candidate *b = right;
    return a->hops != b->hops ? a->hops - b->hops : a->rank - b->rank;
}

void pool_take(SparePool *pool, int near_host, int count, Rank *taken)
{
    guint idle = pool->idle->len;
    g_autofree Candidate *candidates = g_new0(Candidate, idle + 1);
    for (guint i = 0; i < idle; i++) {
        Rank rank = g_array_index(pool->idle, Rank, i);
        const Distance *distance = &pool->distance;
        candidates[i] = (Candidate){
            distance->hops ? distance->hops(distance->context, near_host, pool_host(pool, rank))
                           : 0,
            rank};
    }
    qsort(candidates, idle, sizeof *candidates, compare_candidates);
    g_array_set_size(pool->idle, 0);
    for (guint i = 0; i < idle; i++)
        if (i < (guint)count)
            taken[i] = candidates[i].rank;
        else
            pool_give_back(pool, candidates[i].rank);
}

void pool_give_back(SparePool *pool, Rank rank)
{
    g_array_append_val(pool->idle, rank);
}

int pool_drop_host(SparePool *pool, int host)
{
    guint before = pool->idle->len;
    for (guint i = before; i-- > 0;)
        if (pool_host(pool, g_array_index(pool->idle, Rank, i)) == host)
            g_array_remove_index_fast(pool->idle, i);
    return (int)(before - pool->idle->len);
}
