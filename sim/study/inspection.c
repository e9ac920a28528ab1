#include "sim/study/inspection.h"

#include "sim/job/estimate.h"
#include "sim/study/job_figures.h"
#include "solver/support/memory.h"

#include <math.h>

/* Numbers distinct keys in order of appearance. Takes over the key. */
static int position_of(GHashTable *positions, char *key)
{
    void *known = NULL;
    if (!g_hash_table_lookup_extended(positions, key, NULL, &known))
        known = GUINT_TO_POINTER(g_hash_table_size(positions));
    g_hash_table_insert(positions, key, known);
    return GPOINTER_TO_INT(known);
}

static void tally_hosts(const Platform *platform, CheckFigures *check)
{
    g_autoptr(GHashTable) positions = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < platform->groups->len; i++) {
        const HostGroup *group = &g_array_index(platform->groups, HostGroup, i);
        const char *topology = group->topology ? group->topology : "listed routes";
        int at = position_of(
            positions, g_strdup_printf("%d %a %s", group->cores, group->flop_per_s, topology));
        if (at == check->host_kind_count)
            *APPEND(check->host_kinds, check->host_kind_count) =
                (HostTally){0, group->cores, group->flop_per_s, g_strdup(topology)};
        check->host_kinds[at].count += group->count;
    }
}

static void tally_links(const Platform *platform, CheckFigures *check)
{
    g_autoptr(GHashTable) positions = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < platform->links->len; i++) {
        const LinkKind *link = &g_array_index(platform->links, LinkKind, i);
        int at =
            position_of(positions, g_strdup_printf("%a %a %s %s", link->bytes_per_s,
                                                   link->latency_s, link->role, link->sharing));
        if (at == check->link_kind_count)
            *APPEND(check->link_kinds, check->link_kind_count) =
                (LinkTally){0, g_strdup(link->role), link->bytes_per_s, link->latency_s,
                            g_strdup(link->sharing)};
        check->link_kinds[at].count++;
    }
}

static Result *result_with(const Platform *platform, const GPtrArray *notes)
{
    Result *result = g_new0(Result, 1);
    *result = (Result){
        .kind = RESULT_CHECK,
        .check = {.platform_file = g_strdup(platform->name),
                  .hosts = platform->host_count,
                  .cores = platform_cores(platform),
                  .message_latency_s = platform->properties.message_latency_s},
        .notes = g_ptr_array_new_with_free_func(g_free),
    };
    tally_hosts(platform, &result->check);
    tally_links(platform, &result->check);
    notes_add_all(result->notes, notes);
    return result;
}

Result *inspection_of_platform(const Platform *platform)
{
    return result_with(platform, platform->notes);
}

Result *inspection_of_job(const Job *job, int sweep_cells, const NetworkFigures *network)
{
    Result *result = result_with(job->machine.platform, job->notes);
    result->job = job_figures(job);
    Estimate estimate = estimate_job(job, job->engine);
    Estimate probes = estimate_probes(job);
    CheckFigures *check = &result->check;
    check->has_job = true;
    check->estimate = (ComputerUsage){
        job_is_program(job) ? nan("") : estimate.solve_s + probes.solve_s,
        floor(fmax(estimate.shared_bytes + estimate.solve_bytes, probes.solve_bytes))};
    check->sweep_cells = sweep_cells;
    check->has_network = network != NULL;
    if (network) {
        check->network = *network;
        check->network.busiest_link = g_strdup(network->busiest_link);
    }
    return result;
}
