#include "sim/platform/placement.h"

#include "sim/base/files.h"
#include "sim/base/text.h"
#include "sim/platform/bisection.h"
#include "sim/platform/hostfile.h"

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

static bool deal_ranks(const Scenario *scenario, const Platform *platform, const Layout *layout,
                       Placement *placement, GError **error)
{
    if (!placement_count_nodes(scenario, platform, &placement->node_count, error))
        return false;
    for (int node = 0; node < placement->node_count; node++)
        placement->host_of_node[node] = node;
    if (scenario->job.mapping == MAPPING_TOPOLOGY)
        bisection_choose_nodes(platform, placement);
    (scenario->job.mapping == MAPPING_ROUND_ROBIN ? fill_in_turns
                                                  : fill_in_blocks)(scenario, platform, placement);
    if (scenario->job.mapping == MAPPING_RANDOM)
        shuffle_ranks(scenario, placement);
    if (scenario->job.mapping == MAPPING_TOPOLOGY)
        bisection_map(platform, layout, placement);
    placement->digest = g_strdup("");
    return true;
}

/* Like mpiexec, it starts again from the top while ranks are left. */
static bool follow_hostfile(const Scenario *scenario, const Platform *platform,
                            Placement *placement, GError **error)
{
    const char *path = scenario->job.hostfile;
    g_autofree char *text = file_read_text(path, HOSTFILE_MOST_BYTES, error);
    g_autoptr(GArray) entries = text ? hostfile_parse(path, text, platform, error) : NULL;
    if (!entries)
        return false;
    placement->digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, text, -1);
    g_autofree int *used = g_new0(int, (guint)platform->host_count);
    for (int rank = 0, next = 0; rank < scenario->job.ranks; next++) {
        HostfileEntry entry = g_array_index(entries, HostfileEntry, (guint)next % entries->len);
        if (used[entry.host] == 0)
            placement->host_of_node[placement->node_count++] = entry.host;
        for (int i = 0; i < entry.ranks && rank < scenario->job.ranks; i++, used[entry.host]++)
            placement->host_of_rank[rank++] = entry.host;
        if (used[entry.host] > placement_slots(scenario, platform, entry.host))
            return FAIL(error,
                        "%s:%d: the job's %d ranks put more than %d on this host; list more hosts, "
                        "or raise job.ranks_per_node",
                        path, entry.line, scenario->job.ranks,
                        placement_slots(scenario, platform, entry.host));
    }
    return true;
}

Placement *placement_create(const Scenario *scenario, const Platform *platform,
                            const Layout *layout, GError **error)
{
    Placement *placement = g_new0(Placement, 1);
    placement->host_of_node = g_new0(int, (guint)platform->host_count);
    placement->host_of_rank = g_new0(int, (guint)scenario->job.ranks);
    if (scenario->job.mapping == MAPPING_HOSTFILE
            ? !follow_hostfile(scenario, platform, placement, error)
            : !deal_ranks(scenario, platform, layout, placement, error)) {
        placement_free(placement);
        return NULL;
    }
    index_by_host(platform, scenario->job.ranks, placement);
    return placement;
}

void placement_free(Placement *placement)
{
    g_free(placement->host_of_node);
    g_free(placement->host_of_rank);
    g_free(placement->digest);
    g_free(placement->first_on_host);
    g_free(placement->ranks_by_host);
    g_free(placement);
}
