#include "sim/platform/placement.h"

#include "sim/base/text.h"

#include <gsl/gsl_randist.h>

int placement_slots(const Scenario *scenario, const Platform *platform, int host)
{
    int per_node = scenario->job.ranks_per_node;
    return per_node == PER_CORE ? platform_group(platform, host)->cores : per_node;
}

bool placement_count_nodes(const Scenario *scenario, const Platform *platform, int *nodes,
                           GError **error)
{
    double slots = 0;
    for (*nodes = 0; slots < scenario->job.ranks && *nodes < platform->host_count; ++*nodes)
        slots += placement_slots(scenario, platform, *nodes);
    if (slots >= scenario->job.ranks)
        return true;
    return FAIL(error,
                "%s: the job has %s ranks, but the platform's %s host%s take only %s; "
                "choose a larger platform, raise job.ranks_per_node or lower job.ranks",
                scenario_place(scenario, "job.ranks"), text_count(scenario->job.ranks).text,
                text_count(platform->host_count).text, text_plural(platform->host_count),
                text_count(slots).text);
}

static void fill_in_blocks(const Scenario *scenario, const Platform *platform, Placement *placement)
{
    for (int node = 0, rank = 0; rank < scenario->job.ranks; node++) {
        int host = placement->host_of_node[node];
        for (int slot = placement_slots(scenario, platform, host);
             slot > 0 && rank < scenario->job.ranks; slot--)
            placement->host_of_rank[rank++] = host;
    }
}

static void fill_in_turns(const Scenario *scenario, const Platform *platform, Placement *placement)
{
    for (int slot = 0, rank = 0; rank < scenario->job.ranks; slot++)
        for (int node = 0; node < placement->node_count && rank < scenario->job.ranks; node++)
            if (slot < placement_slots(scenario, platform, placement->host_of_node[node]))
                placement->host_of_rank[rank++] = placement->host_of_node[node];
}

static void shuffle_ranks(const Scenario *scenario, Placement *placement)
{
    gsl_rng *generator = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(generator, (unsigned long)scenario->seed + 1);
    gsl_ran_shuffle(generator, placement->host_of_rank, (size_t)scenario->job.ranks, sizeof(int));
    gsl_rng_free(generator);
}

static void index_by_host(const Platform *platform, int ranks, Placement *placement)
{
    int *first = placement->first_on_host = g_new0(int, (gsize)platform->host_count + 1);
    placement->ranks_by_host = g_new0(int, (guint)ranks);
    for (int rank = 0; rank < ranks; rank++)
        first[placement->host_of_rank[rank]]++;
    for (int host = 0; host < platform->host_count; host++) {
        placement->cores += MIN(first[host], platform_group(platform, host)->cores);
        first[host] += host > 0 ? first[host - 1] : 0;
    }
    first[platform->host_count] = ranks;
    for (int rank = ranks - 1; rank >= 0; rank--)
        placement->ranks_by_host[--first[placement->host_of_rank[rank]]] = rank;
}

Placement *placement_create(const Scenario *scenario, const Platform *platform, GError **error)
{
    int nodes = 0;
    if (!placement_count_nodes(scenario, platform, &nodes, error))
        return NULL;
    Placement *placement = g_new0(Placement, 1);
    placement->node_count = nodes;
    placement->host_of_node = g_new0(int, (gsize)nodes);
    placement->host_of_rank = g_new0(int, (gsize)scenario->job.ranks);
    for (int node = 0; node < nodes; node++)
        placement->host_of_node[node] = node;

    if (scenario->job.mapping == MAPPING_ROUND_ROBIN)
        fill_in_turns(scenario, platform, placement);
    else
        fill_in_blocks(scenario, platform, placement);
    if (scenario->job.mapping == MAPPING_RANDOM)
        shuffle_ranks(scenario, placement);
    index_by_host(platform, scenario->job.ranks, placement);
    return placement;
}

void placement_free(Placement *placement)
{
    g_free(placement->host_of_node);
    g_free(placement->host_of_rank);
    g_free(placement->first_on_host);
    g_free(placement->ranks_by_host);
    g_free(placement);
}
