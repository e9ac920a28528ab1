#include "sim/machine/allocation.h"

#include <stdlib.h>

static int hops_between(const Allocation *allocation, int from_host, int to_host)
{
    const Distance *distance = &allocation->distance;
    return distance->hops ? distance->hops(distance->context, from_host, to_host) : 0;
}

/* A rank or a host. */
typedef struct {
    int shared_domains, hops, number;
} Candidate;

static int compare_candidates(const void *left, const void *right)
{
    const Candidate *a = left;
    const Candidate *b = right;
    if (a->shared_domains != b->shared_domains)
        return a->shared_domains - b->shared_domains;
    return a->hops != b->hops ? a->hops - b->hops : a->number - b->number;
}

/* How many of a host's board and rack are covered and hold working nodes too. */
static int shared_domains(const Machine *machine, int host)
{
    int shared = 0;
    for (FailureDomain domain = DOMAIN_BOARD; domain <= machine->covered_domain; domain++)
        shared += machine_ranks_on(machine, machine_domain(machine, domain, host)) > 0;
    return shared;
}

static size_t list_free_hosts(const Machine *machine, HostRange hosts, int most_shared,
                              Candidate *candidates)
{
    size_t found = 0;
    for (int host = hosts.first; host < hosts.end; host++) {
        int shared = shared_domains(machine, host);
        if (machine_ranks_on(machine, (HostRange){host, host + 1}) == 0 && shared <= most_shared)
            candidates[found++] = (Candidate){shared, .number = host};
    }
    return found;
}

static void choose_spare_hosts(Allocation *allocation, int nodes)
{
    const Machine *machine = allocation->machine;
    int middle = machine->placement->host_of_rank[allocation->working_ranks / 2];
    int sign = machine->spares.placement == SPARES_FAR ? -1 : 1;
    g_autofree Candidate *candidates = g_new0(Candidate, (guint)machine->platform->host_count);
    /* Near spares come from the job's own cluster if it has enough; others may be unreachable. */
    const HostGroup *own = platform_group(machine->platform, middle);
    size_t count = sign > 0
                       ? list_free_hosts(machine, (HostRange){own->first, own->first + own->count},
                                         0, candidates)
                       : 0;
    if (count < (size_t)nodes)
        count = list_free_hosts(machine, (HostRange){0, machine->platform->host_count}, G_MAXINT,
                                candidates);
    for (size_t i = 0; i < count; i++)
        candidates[i].hops = sign * hops_between(allocation, middle, candidates[i].number);
    qsort(candidates, count, sizeof *candidates, compare_candidates);
    for (int node = 0; node < nodes; node++)
        allocation->host_of_spare_node[node] = candidates[node].number;
}

Allocation allocation_create(const Machine *machine, bool with_spares, Distance distance)
{
    int spare_nodes = with_spares ? machine->spares.nodes : 0;
    Allocation allocation = {
        .machine = machine,
        .distance = distance,
        .working_ranks = machine->placement->ranks,
        .working_nodes = machine->placement->node_count,
        .nodes = machine->placement->node_count + spare_nodes,
        .host_of_spare_node = g_new0(int, (gsize)spare_nodes + 1),
    };
    if (spare_nodes > 0)
        choose_spare_hosts(&allocation, spare_nodes);
    g_autoptr(GArray) hosts = g_array_new(false, false, sizeof(int));
    for (int node = 0; node < spare_nodes; node++) {
        int host = allocation.host_of_spare_node[node];
        for (int slot = machine_slots(machine, host);
             slot > 0 && (int)hosts->len < machine->spares.most_ranks; slot--)
            g_array_append_val(hosts, host);
    }
    allocation.ranks = allocation.working_ranks + (int)hosts->len;
    allocation.host_of_spare_rank = g_array_steal(hosts, NULL);
    return allocation;
}

int allocation_independent_hosts(const Machine *machine)
{
    int hosts = machine->platform->host_count;
    g_autofree Candidate *candidates = g_new0(Candidate, (guint)hosts);
    return (int)list_free_hosts(machine, (HostRange){0, hosts}, 0, candidates);
}

void allocation_clear(Allocation *allocation)
{
    g_free(allocation->host_of_spare_node);
    g_free(allocation->host_of_spare_rank);
}

int allocation_rank_host(const Allocation *allocation, Rank rank)
{
    return rank < allocation->working_ranks
               ? allocation->machine->placement->host_of_rank[rank]
               : allocation->host_of_spare_rank[rank - allocation->working_ranks];
}

int allocation_node_host(const Allocation *allocation, int node)
{
    return node < allocation->working_nodes
               ? allocation->machine->placement->host_of_node[node]
               : allocation->host_of_spare_node[node - allocation->working_nodes];
}

void allocation_sort_ranks(const Allocation *allocation, int near_host, Rank *ranks, guint count)
{
    g_autofree Candidate *candidates = g_new0(Candidate, count + 1);
    for (guint i = 0; i < count; i++)
        candidates[i] = (Candidate){
            0, hops_between(allocation, near_host, allocation_rank_host(allocation, ranks[i])),
            ranks[i]};
    qsort(candidates, count, sizeof *candidates, compare_candidates);
    for (guint i = 0; i < count; i++)
        ranks[i] = candidates[i].number;
}
