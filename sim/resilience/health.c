#include "sim/resilience/health.h"

/* One fault as it is applied. */
typedef struct {
    Health *health;
    const Team *working;
    GArray *lost_ranks, *failed_hosts;
    Damage damage;
} Impact;

Health health_create(const Allocation *allocation)
{
    return (Health){allocation, spare_pool_create(allocation),
                    g_new0(bool, (gsize)allocation->machine->platform->host_count),
                    g_hash_table_new(NULL, NULL), g_hash_table_new(NULL, NULL)};
}

void health_clear(Health *health)
{
    spare_pool_clear(&health->spares);
    g_free(health->is_down);
    g_hash_table_unref(health->dead_ranks);
    g_hash_table_unref(health->replacements);
}

void health_replace(Health *health, Rank dead, Rank replacement)
{
    if (replacement == NO_RANK)
        g_hash_table_remove(health->replacements, GINT_TO_POINTER(dead));
    else
        g_hash_table_insert(health->replacements, GINT_TO_POINTER(dead),
                            GINT_TO_POINTER(replacement));
}

bool health_is_dead(const Health *health, Rank rank)
{
    return g_hash_table_contains(health->dead_ranks, GINT_TO_POINTER(rank));
}

static bool is_working(const Health *health, const Team *working, Rank rank)
{
    return team_find(working, rank) >= 0 && !health_is_dead(health, rank);
}

Rank health_present_holder(const Health *health, Rank rank)
{
    for (void *replacement = NULL; g_hash_table_lookup_extended(
             health->replacements, GINT_TO_POINTER(rank), NULL, &replacement);)
        rank = GPOINTER_TO_INT(replacement);
    return rank;
}

static void lose_rank(Impact *impact, Rank rank)
{
    if (!is_working(impact->health, impact->working, rank))
        return;
    g_hash_table_add(impact->health->dead_ranks, GINT_TO_POINTER(rank));
    g_array_append_val(impact->lost_ranks, rank);
    impact->damage.lost_ranks++;
}

/* The job's ranks on a host, whether working, idle or dead. */
static GArray *ranks_on(const Allocation *allocation, int host)
{
    int count = 0;
    const int *first = placement_ranks_on(allocation->machine->placement, host, &count);
    GArray *ranks =
        g_array_append_vals(g_array_new(false, false, sizeof(Rank)), first, (guint)count);
    for (Rank rank = allocation->working_ranks; count == 0 && rank < allocation->ranks; rank++)
        if (allocation_rank_host(allocation, rank) == host)
            g_array_append_val(ranks, rank);
    return ranks;
}

static bool has_working_rank(const Health *health, const GArray *ranks, const Team *working)
{
    for (guint i = 0; i < ranks->len; i++)
        if (is_working(health, working, g_array_index(ranks, Rank, i)))
            return true;
    return false;
}

static void lose_host(Impact *impact, int host)
{
    Health *health = impact->health;
    if (health->is_down[host])
        return;
    g_autoptr(GArray) ranks = ranks_on(health->allocation, host);
    if (ranks->len == 0 || (impact->damage.fault.target == TARGET_IDLE_SPARE &&
                            has_working_rank(health, ranks, impact->working)))
        return;
    health->is_down[host] = true;
    g_array_append_val(impact->failed_hosts, host);
    impact->damage.lost_spares += spare_pool_drop_host(&health->spares, host);
    for (guint i = 0; i < ranks->len; i++)
        lose_rank(impact, g_array_index(ranks, Rank, i));
}

static int aimed_host(const Health *health, const Fault *fault)
{
    if (fault->target == TARGET_RANK)
        return allocation_rank_host(health->allocation,
                                    health_present_holder(health, fault->index));
    return fault->target == TARGET_HOST ? fault->index
                                        : allocation_node_host(health->allocation, fault->index);
}

Damage health_apply(Health *health, const Fault *fault, const Team *working, GArray *lost_ranks,
                    GArray *failed_hosts)
{
    Impact impact = {health,
                     working,
                     lost_ranks,
                     failed_hosts,
                     {.fault = *fault, .host = aimed_host(health, fault)}};
    if (fault->domain == DOMAIN_RANK) {
        lose_rank(&impact, health_present_holder(health, fault->index));
        return impact.damage;
    }
    HostRange hosts =
        machine_domain(health->allocation->machine, fault->domain, impact.damage.host);
    for (int host = hosts.first; host < hosts.end; host++)
        lose_host(&impact, host);
    return impact.damage;
}

bool health_would_strike(const Health *health, const Fault *fault, const Team *working)
{
    if (fault->target == TARGET_IDLE_SPARE)
        return false;
    if (fault->domain == DOMAIN_RANK)
        return is_working(health, working, health_present_holder(health, fault->index));
    HostRange hosts =
        machine_domain(health->allocation->machine, fault->domain, aimed_host(health, fault));
    for (int host = hosts.first; host < hosts.end; host++) {
        g_autoptr(GArray) ranks = ranks_on(health->allocation, host);
        if (has_working_rank(health, ranks, working))
            return true;
    }
    return false;
}
