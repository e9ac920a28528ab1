#include "sim/machine/placement.h"

#include "sim/base/files.h"
#include "sim/base/text.h"
#include "sim/machine/bisection.h"
#include "sim/platform/hostfile.h"

#include <gsl/gsl_randist.h>

/* 0 if the hosts differ. */
static int cores_of_every_host(const Platform *platform)
{
    int cores = platform_group(platform, 0)->cores;
    for (guint i = 0; i < platform->groups->len; i++)
        if (g_array_index(platform->groups, HostGroup, i).cores != cores)
            return 0;
    return cores;
}

PlacementRequest placement_request(Scenario *scenario, const Platform *platform, int ranks)
{
    NumberOrKeyword given = scenario->job.ranks_per_node;
    int per_node = given.keyword == KEYWORD_CORES ? cores_of_every_host(platform) : given.whole;
    return (PlacementRequest){
        .ranks = ranks,
        .is_per_core = per_node == 0,
        .ranks_per_node = per_node,
        .is_per_node_given = given.keyword != KEYWORD_CORES,
        .mapping = (Mapping)scenario->job.mapping,
        .hostfile = scenario->job.hostfile,
        .seed = scenario->seed,
        .place = scenario_place(scenario, "job.ranks"),
    };
}

int placement_slots(const PlacementRequest *request, const Platform *platform, int host)
{
    return request->is_per_core ? platform_group(platform, host)->cores : request->ranks_per_node;
}

bool placement_count_nodes(const PlacementRequest *request, const Platform *platform, int *nodes,
                           GError **error)
{
    double slots = 0;
    for (*nodes = 0; slots < request->ranks && *nodes < platform->host_count; ++*nodes)
        slots += placement_slots(request, platform, *nodes);
    if (slots >= request->ranks)
        return true;
    return FAIL(error,
                "%s: the job has %s ranks, but the platform's %s host%s take only %s; "
                "choose a larger platform, raise job.ranks_per_node or lower job.ranks",
                request->place, text_count(request->ranks).text,
                text_count(platform->host_count).text, text_plural(platform->host_count),
                text_count(slots).text);
}

static void fill_in_blocks(const PlacementRequest *request, const Platform *platform,
                           Placement *placement)
{
    for (int node = 0, rank = 0; rank < request->ranks; node++) {
        int host = placement->host_of_node[node];
        for (int slot = placement_slots(request, platform, host); slot > 0 && rank < request->ranks;
             slot--)
            placement->host_of_rank[rank++] = host;
    }
}

static void fill_in_turns(const PlacementRequest *request, const Platform *platform,
                          Placement *placement)
{
    for (int slot = 0, rank = 0; rank < request->ranks; slot++)
        for (int node = 0; node < placement->node_count && rank < request->ranks; node++)
            if (slot < placement_slots(request, platform, placement->host_of_node[node]))
                placement->host_of_rank[rank++] = placement->host_of_node[node];
}

static void shuffle_ranks(const PlacementRequest *request, Placement *placement)
{
    gsl_rng *generator = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(generator, (unsigned long)request->seed + 1);
    gsl_ran_shuffle(generator, placement->host_of_rank, (size_t)request->ranks, sizeof(int));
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

static bool deal_ranks(const PlacementRequest *request, const Platform *platform,
                       const float *positions, Placement *placement, GError **error)
{
    if (!placement_count_nodes(request, platform, &placement->node_count, error))
        return false;
    for (int node = 0; node < placement->node_count; node++)
        placement->host_of_node[node] = node;
    if (request->mapping == MAPPING_TOPOLOGY)
        bisection_choose_nodes(platform, placement->node_count, placement->host_of_node);
    (request->mapping == MAPPING_ROUND_ROBIN ? fill_in_turns : fill_in_blocks)(request, platform,
                                                                               placement);
    if (request->mapping == MAPPING_RANDOM)
        shuffle_ranks(request, placement);
    if (request->mapping == MAPPING_TOPOLOGY)
        bisection_map(platform, placement->node_count, placement->host_of_node, request->ranks,
                      positions, placement->host_of_rank);
    placement->digest = g_strdup("");
    return true;
}

/* Like mpiexec, it starts again from the top while ranks are left. */
static bool follow_hostfile(const PlacementRequest *request, const Platform *platform,
                            Placement *placement, GError **error)
{
    const char *path = request->hostfile;
    g_autofree char *text = file_read_text(path, HOSTFILE_MOST_BYTES, NULL, error);
    g_autoptr(GArray) entries = text ? hostfile_parse(path, text, platform, error) : NULL;
    if (!entries)
        return false;
    placement->digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, text, -1);
    g_autofree int *used = g_new0(int, (guint)platform->host_count);
    for (int rank = 0, next = 0; rank < request->ranks; next++) {
        HostfileEntry entry = g_array_index(entries, HostfileEntry, (guint)next % entries->len);
        if (used[entry.host] == 0)
            placement->host_of_node[placement->node_count++] = entry.host;
        if (request->is_per_node_given && (guint)next < entries->len)
            entry.ranks = MIN(entry.ranks, request->ranks_per_node - used[entry.host]);
        for (int i = 0; i < entry.ranks && rank < request->ranks; i++, used[entry.host]++)
            placement->host_of_rank[rank++] = entry.host;
        if (used[entry.host] > placement_slots(request, platform, entry.host))
            return FAIL(error,
                        "%s:%d: the job's %d ranks put more than %d on this host; list more hosts, "
                        "or raise job.ranks_per_node",
                        path, entry.line, request->ranks,
                        placement_slots(request, platform, entry.host));
    }
    return true;
}

Placement *placement_create(const PlacementRequest *request, const Platform *platform,
                            const float *positions, GError **error)
{
    Placement *placement = g_new0(Placement, 1);
    placement->ranks = request->ranks;
    placement->host_of_node = g_new0(int, (guint)platform->host_count);
    placement->host_of_rank = g_new0(int, (guint)request->ranks);
    if (request->mapping == MAPPING_HOSTFILE
            ? !follow_hostfile(request, platform, placement, error)
            : !deal_ranks(request, platform, positions, placement, error)) {
        placement_free(placement);
        return NULL;
    }
    index_by_host(platform, request->ranks, placement);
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
