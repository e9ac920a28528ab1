#include "sim/workload/takeover.h"

Takeover takeover_create(const Workload *workload, const Allocation *allocation)
{
    return (Takeover){workload, health_create(allocation), .layout = workload->layout};
}

void takeover_clear(Takeover *takeover)
{
    health_clear(&takeover->health);
}

const Team *takeover_working(const Takeover *takeover)
{
    const FaultResponse *recovery = takeover->recovery;
    return recovery && recovery->solves_locally ? &recovery->incident->everyone
                                                : &takeover->layout->team;
}

int takeover_host_of_cell(const Takeover *takeover, CellId cell)
{
    return allocation_rank_host(takeover->health.allocation, takeover->layout->rank_of[cell]);
}

/* Numbers the ranks that lost cells in the order of their first cell, and counts them. */
static int group_by_rank(const Layout *layout, const GArray *lost, int *group_of_cell)
{
    g_autoptr(GHashTable) groups = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < lost->len; i++) {
        void *rank = GINT_TO_POINTER(layout->rank_of[g_array_index(lost, CellId, i)]);
        if (!g_hash_table_contains(groups, rank))
            g_hash_table_insert(groups, rank, GUINT_TO_POINTER(g_hash_table_size(groups)));
        group_of_cell[i] = GPOINTER_TO_INT(g_hash_table_lookup(groups, rank));
    }
    return (int)g_hash_table_size(groups);
}

static void plan_incident(const Takeover *takeover, FaultResponse *response, const Rank *heirs)
{
    response->solves_locally = workload_solves_locally(takeover->workload);
    Loss loss = {
        .strategy = takeover->workload->strategy,
        .lost = &g_array_index(response->lost, CellId, 0),
        .heirs = heirs,
        .lost_count = (int)response->lost->len,
        .supermen = &g_array_index(response->spares, Rank, 0),
        .superman_count = response->solves_locally ? (int)response->spares->len : 0,
        .follows_interruption = response->is_interruption,
    };
    loss.splits = response->solves_locally ? split_depth(loss.lost_count, loss.superman_count) : 0;
    response->incident = incident_create(takeover->layout, &loss);
    response->strategy = response->incident->strategy;
    response->splits = loss.splits;
}

/* Aims later faults at the heirs of the ranks that the recovery leaves without a cell, or not. */
static void redirect_faults(Takeover *takeover, bool to_heirs)
{
    const Incident *incident = takeover->recovery->incident;
    for (int i = 0; i < incident->lost_count; i++) {
        Rank former = takeover->before->rank_of[incident->lost[i]];
        if (team_find(&incident->after->team, former) < 0)
            health_replace(&takeover->health, former,
                           to_heirs ? incident->after->rank_of[incident->lost[i]] : NO_RANK);
    }
}

/* Each rank that lost cells needs one spare for good. With fewer than the superman asks for, it is
 * just slower. */
void takeover_begin(Takeover *takeover, FaultResponse *response)
{
    const Workload *workload = takeover->workload;
    SparePool *pool = &takeover->health.spares;
    guint lost_count = response->lost->len;
    g_autofree Rank *heirs = g_new0(Rank, lost_count);
    int groups = group_by_rank(takeover->layout, response->lost, heirs);
    response->spares_wanted = groups * workload_spares_per_rank(workload, workload->strategy);
    int count = MIN(response->spares_wanted, (int)pool->idle->len);
    response->out_of_spares = count < groups;
    if (response->out_of_spares)
        return;

    spare_pool_take(pool, takeover_host_of_cell(takeover, g_array_index(response->lost, CellId, 0)),
                    (guint)count, response->spares);
    for (guint i = 0; i < lost_count; i++) /* the nearest, so that they fill whole nodes */
        heirs[i] = g_array_index(response->spares, Rank, heirs[i]);
    plan_incident(takeover, response, heirs);
    takeover->recovery = response;
    takeover->before = takeover->layout;
    takeover->layout = response->incident->after;
    redirect_faults(takeover, true);
}

void takeover_complete(Takeover *takeover)
{
    const FaultResponse *recovery = g_steal_pointer(&takeover->recovery);
    for (guint i = 0; recovery && i < recovery->spares->len; i++) {
        Rank spare = g_array_index(recovery->spares, Rank, i);
        if (team_find(&takeover->layout->team, spare) < 0 &&
            !health_is_dead(&takeover->health, spare))
            spare_pool_give_back(&takeover->health.spares, spare);
    }
}

void takeover_abandon(Takeover *takeover)
{
    if (!takeover->recovery)
        return;
    takeover->recovery->is_abandoned = true;
    redirect_faults(takeover, false);
    takeover->layout = takeover->before;
    takeover_complete(takeover);
}
