#include "sim/faults/pool.h"

#include <math.h>
#include <stdlib.h>

static int hops_between(const SparePool *pool, int from_host, int to_host)
{
    return pool->distance.hops ? pool->distance.hops(pool->distance.context, from_host, to_host)
                               : 0;
}

/* A rank or a host; of equally near ones, the lower number comes first. */
typedef struct {
    int hops, number;
} Candidate;

static int compare_candidates(const void *left, const void *right)
{
    const Candidate *a = left;
    const Candidate *b = right;
    return a->hops != b->hops ? a->hops - b->hops : a->number - b->number;
}

static size_t list_free_hosts(const Job *job, int first, int count, Candidate *candidates)
{
    size_t found = 0;
    for (int host = first; host < first + count; host++) {
        int ranks = 0;
        placement_ranks_on(job->placement, host, &ranks);
        if (ranks == 0)
            candidates[found++].number = host;
    }
    return found;
}

static void choose_hosts(SparePool *pool)
{
    const Job *job = pool->job;
    int middle = job->placement->host_of_rank[job->scenario->job.ranks / 2];
    int sign = job->scenario->spares.placement == SPARES_FAR ? -1 : 1;
    g_autofree Candidate *candidates = g_new0(Candidate, (guint)job->platform->host_count);
    /* Near spares come from the job's own cluster if it has enough; others may be unreachable. */
    const HostGroup *own = platform_group(job->platform, middle);
    size_t count = sign > 0 ? list_free_hosts(job, own->first, own->count, candidates) : 0;
    if (count < (size_t)pool->node_count)
        count = list_free_hosts(job, 0, job->platform->host_count, candidates);
    for (size_t i = 0; i < count; i++)
        candidates[i].hops = sign * hops_between(pool, middle, candidates[i].number);
    qsort(candidates, count, sizeof *candidates, compare_candidates);
    for (int node = 0; node < pool->node_count; node++)
        pool->host_of_node[node] = candidates[node].number;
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
    if (nodes > 0)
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

void pool_take(SparePool *pool, int near_host, int count, Rank *taken)
{
    guint idle = pool->idle->len;
    g_autofree Candidate *candidates = g_new0(Candidate, idle + 1);
    for (guint i = 0; i < idle; i++) {
        Rank rank = g_array_index(pool->idle, Rank, i);
        candidates[i] = (Candidate){hops_between(pool, near_host, pool_host(pool, rank)), rank};
    }
    qsort(candidates, idle, sizeof *candidates, compare_candidates);
    g_array_set_size(pool->idle, 0);
    for (guint i = 0; i < idle; i++)
        if (i < (guint)count)
            taken[i] = candidates[i].number;
        else
            pool_give_back(pool, candidates[i].number);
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
