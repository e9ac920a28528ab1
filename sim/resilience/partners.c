#include "sim/resilience/partners.h"

static GArray *working_hosts(const Machine *machine)
{
    GArray *hosts = g_array_new(false, false, sizeof(int));
    for (int host = 0; host < machine->platform->host_count; host++)
        if (machine_ranks_on(machine, (HostRange){host, host + 1}) > 0)
            g_array_append_val(hosts, host);
    return hosts;
}

/* Runs of this many nodes swap their copies. On a torus it is one hop, where the job allows. */
static int partner_offset(const Machine *machine, FailureDomain domain)
{
    int least = machine_domain_size(machine, domain);
    const HostGroup *group = platform_group(machine->platform, 0);
    for (int axis = 0, stride = 1; axis < group->dimension_count;
         stride *= group->dimensions[axis++])
        if (stride >= least && stride <= machine->placement->node_count / 2)
            return stride;
    return least;
}

/* A node whose run has nobody to swap with sends to the run before. -1 if there is none. */
static int swap_with(int node, int offset, int nodes)
{
    if (node / offset % 2 == 0 && offset < nodes - node)
        return node + offset;
    return node >= offset ? node - offset : -1;
}

/* For a job of less than two runs: the nodes outside the domain share the copies out. */
static int outside_domain(const Machine *machine, FailureDomain domain, const GArray *hosts,
                          int node)
{
    int nodes = (int)hosts->len;
    HostRange own = machine_domain(machine, domain, g_array_index(hosts, int, node));
    int first = node;
    int end = node;
    while (first > 0 && g_array_index(hosts, int, first - 1) >= own.first)
        first--;
    while (end < nodes && g_array_index(hosts, int, end) < own.end)
        end++;
    int others = nodes - (end - first);
    return others > 0 ? (end + (node - first) % others) % nodes : MAX(0, swap_with(node, 1, nodes));
}

int *partners_choose(const Machine *machine, FailureDomain domain)
{
    g_autoptr(GArray) hosts = working_hosts(machine);
    int offset = partner_offset(machine, domain);
    int *partners = g_new0(int, (guint)machine->platform->host_count);
    for (int node = 0; node < (int)hosts->len; node++) {
        int partner = swap_with(node, offset, (int)hosts->len);
        partner = partner >= 0 ? partner : outside_domain(machine, domain, hosts, node);
        partners[g_array_index(hosts, int, node)] = g_array_index(hosts, int, partner);
    }
    return partners;
}

bool partners_are_lost(const int *partners, GHashTable *failed_hosts)
{
    GHashTableIter each;
    g_hash_table_iter_init(&each, failed_hosts);
    for (void *host = NULL; g_hash_table_iter_next(&each, &host, NULL);)
        if (g_hash_table_contains(failed_hosts, GINT_TO_POINTER(partners[GPOINTER_TO_INT(host)])))
            return true;
    return false;
}

void partners_add_failed(GHashTable *failed_hosts, const Fault *fault, const Machine *machine)
{
    HostRange hosts =
        fault->domain == DOMAIN_RANK ? (HostRange){0, 0} : fault_hosts(fault, machine);
    for (int host = hosts.first; host < hosts.end; host++)
        if (machine_ranks_on(machine, (HostRange){host, host + 1}) > 0)
            g_hash_table_add(failed_hosts, GINT_TO_POINTER(host));
}

/* The second fault must strike the one domain that holds the first's copies. */
static double chance_rate(const Machine *machine, const FaultSchedule *faults, const int *partners,
                          double window_s)
{
    FailureDomain domain = faults->has_random ? faults->random.domain : DOMAIN_NODE;
    int host = machine->placement->host_of_node[0];
    HostRange own = machine_domain(machine, domain, host);
    double rate = 1 / faults->mtbf_s;
    if (domain == DOMAIN_RANK && !faults->has_logged)
        return 0;
    if (domain != DOMAIN_RANK && partners[host] >= own.first && partners[host] < own.end)
        return rate;
    double share = (double)machine_domain_size(machine, domain) / machine->placement->node_count;
    return rate * MIN(1, rate * window_s * share);
}

static double logged_rate(const Machine *machine, const Trace *trace, const int *partners,
                          double window_s)
{
    g_autoptr(GHashTable) failed = g_hash_table_new(NULL, NULL);
    int losses = 0;
    for (guint i = 0; i < trace->faults->len; i++) {
        const Fault *fault = &g_array_index(trace->faults, Fault, i);
        partners_add_failed(failed, fault, machine);
        if (i + 1 < trace->faults->len && fault[1].at_s - fault->at_s <= window_s)
            continue;
        losses += partners_are_lost(partners, failed);
        g_hash_table_remove_all(failed);
    }
    return losses / trace->period_s;
}

double partners_loss_rate(const Machine *machine, const FaultSchedule *faults, double window_s)
{
    g_autofree int *partners = partners_choose(machine, machine->covered_domain);
    const Trace *trace = &faults->logged.trace;
    double logged = trace->period_s > 0 ? logged_rate(machine, trace, partners, window_s) : 0;
    double by_chance = chance_rate(machine, faults, partners, window_s);
    return MIN(1 / faults->mtbf_s, logged + by_chance);
}
