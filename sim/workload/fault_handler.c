#include "sim/workload/fault_handler.h"

#include "solver/support/memory.h"

#include <math.h>

/* At an absurd rate all is lost long before this many have struck. */
enum { MOST_AT_ONCE = 100000 };

static FaultResponse *response_create(const SolveState *state, double time_s, double due_s)
{
    FaultResponse *response = g_new0(FaultResponse, 1);
    *response = (FaultResponse){
        .state = *state,
        .time_s = time_s,
        .due_s = due_s,
        .first_loss_s = HUGE_VAL,
        .lost_homes = g_array_new(false, false, sizeof(int)),
        .damages = g_array_new(false, false, sizeof(Damage)),
        .failed_hosts = g_array_new(false, false, sizeof(int)),
        .lost = g_array_new(false, false, sizeof(CellId)),
        .spares = g_array_new(false, false, sizeof(Rank)),
    };
    return response;
}

static void response_free(void *item)
{
    FaultResponse *response = item;
    g_array_unref(response->damages);
    g_array_unref(response->failed_hosts);
    g_array_unref(response->lost_homes);
    g_array_unref(response->lost);
    g_array_unref(response->spares);
    incident_destroy(response->incident);
    g_free(response);
}

FaultHandler fault_handler_create(const Workload *workload, const Allocation *allocation,
                                  const FaultSchedule *faults)
{
    return (FaultHandler){workload, injector_create(faults, allocation->machine),
                          health_create(allocation), workload->layout,
                          g_ptr_array_new_with_free_func(response_free)};
}

void fault_handler_clear(FaultHandler *handler)
{
    injector_clear(&handler->injector);
    health_clear(&handler->health);
    g_ptr_array_unref(handler->responses);
}

static int host_of_cell(const FaultHandler *handler, CellId cell)
{
    return allocation_rank_host(handler->health.allocation, handler->layout->rank_of[cell]);
}

static void lose_cells(const FaultHandler *handler, const Fault *fault, const CellId *cells,
                       int count, FaultResponse *response)
{
    g_array_append_vals(response->lost, cells, (guint)count);
    response->first_loss_s = fmin(response->first_loss_s,
                                  fault->trigger == TRIGGER_TIME ? fault->at_s : response->time_s);
    for (int i = 0; fault->domain != DOMAIN_RANK && i < count; i++) {
        int home = allocation_rank_host(handler->health.allocation,
                                        handler->workload->layout->rank_of[cells[i]]);
        g_array_append_val(response->lost_homes, home);
    }
}

static Damage apply(FaultHandler *handler, const Fault *fault, FaultResponse *response)
{
    if (fault->target == TARGET_SUBDOMAIN) {
        lose_cells(handler, fault, &fault->index, 1, response);
        return (Damage){*fault, host_of_cell(handler, fault->index), .lost_ranks = 1,
                        .lost_subdomains = 1};
    }
    g_autoptr(GArray) ranks = g_array_new(false, false, sizeof(Rank));
    Damage damage = health_apply(&handler->health, fault, &handler->layout->team, ranks,
                                 response->failed_hosts);
    for (guint i = 0; i < ranks->len; i++) {
        int count = 0;
        const CellId *cells = layout_cells(handler->layout, g_array_index(ranks, Rank, i), &count);
        lose_cells(handler, fault, cells, count, response);
        damage.lost_subdomains += count;
    }
    return damage;
}

/* A listed fault is reported whatever it hits, the others only if they hit something. */
static void apply_due_faults(FaultHandler *handler, FaultResponse *response)
{
    g_autoptr(GArray) listed = g_array_new(false, false, sizeof(Fault));
    injector_take_listed(&handler->injector, response->state.cycles, response->due_s, listed);
    for (guint i = 0; i < listed->len; i++) {
        Damage damage = apply(handler, &g_array_index(listed, Fault, i), response);
        g_array_append_val(response->damages, damage);
    }
    Fault fault;
    for (int i = 0;
         i < MOST_AT_ONCE && injector_take_drawn(&handler->injector, response->due_s, &fault);
         i++) {
        guint failed_hosts = response->failed_hosts->len;
        Damage damage = apply(handler, &fault, response);
        if (damage.lost_subdomains > 0 || response->failed_hosts->len > failed_hosts)
            g_array_append_val(response->damages, damage);
    }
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

static void plan_incident(const FaultHandler *handler, FaultResponse *response, const Rank *heirs)
{
    response->solves_locally = workload_solves_locally(handler->workload);
    Loss loss = {
        .strategy = handler->workload->strategy,
        .lost = &g_array_index(response->lost, CellId, 0),
        .heirs = heirs,
        .lost_count = (int)response->lost->len,
        .supermen = &g_array_index(response->spares, Rank, 0),
        .superman_count = response->solves_locally ? (int)response->spares->len : 0,
    };
    loss.splits = response->solves_locally ? split_depth(loss.lost_count, loss.superman_count) : 0;
    response->incident = incident_create(handler->layout, &loss);
    response->strategy = response->incident->strategy;
    response->splits = loss.splits;
}

/* Moves on to the layout after the recovery. Supermen who keep no cell are spares again. */
static void hand_over(FaultHandler *handler, const FaultResponse *response)
{
    const Layout *after = response->incident->after;
    for (guint i = 0; i < response->lost->len; i++) {
        CellId cell = g_array_index(response->lost, CellId, i);
        Rank former = handler->layout->rank_of[cell];
        if (team_find(&after->team, former) < 0)
            health_replace(&handler->health, former, after->rank_of[cell]);
    }
    for (guint i = 0; i < response->spares->len; i++)
        if (team_find(&after->team, g_array_index(response->spares, Rank, i)) < 0)
            spare_pool_give_back(&handler->health.spares, g_array_index(response->spares, Rank, i));
    handler->layout = after;
}

/* Each rank that lost cells needs one spare for good. With fewer than the superman asks for, it is
 * just slower. */
static void call_up_spares(FaultHandler *handler, FaultResponse *response)
{
    SparePool *pool = &handler->health.spares;
    guint lost_count = response->lost->len;
    g_autofree Rank *heirs = g_new0(Rank, lost_count);
    int groups = group_by_rank(handler->layout, response->lost, heirs);
    response->spares_wanted = groups * workload_spares_per_rank(handler->workload);
    int count = MIN(response->spares_wanted, (int)pool->idle->len);
    response->out_of_spares = count < groups;
    if (response->out_of_spares)
        return;

    spare_pool_take(pool, host_of_cell(handler, g_array_index(response->lost, CellId, 0)),
                    (guint)count, response->spares);
    for (guint i = 0; i < lost_count; i++) /* the nearest, so that they fill whole nodes */
        heirs[i] = g_array_index(response->spares, Rank, heirs[i]);
    plan_incident(handler, response, heirs);
    hand_over(handler, response);
}

/* No rank can lag more than one incident behind, and on a large mesh each takes many megabytes. */
static void forget_old_incidents(const FaultHandler *handler)
{
    int kept = 0;
    for (guint i = handler->responses->len; i-- > 0;) {
        FaultResponse *response = handler->responses->pdata[i];
        if (response->incident && ++kept > 3)
            incident_destroy(g_steal_pointer(&response->incident));
    }
}

FaultResponse *fault_handler_respond(FaultHandler *handler, const SolveState *state, double time_s,
                                     double due_s)
{
    FaultResponse *response = response_create(state, time_s, due_s);
    apply_due_faults(handler, response);
    if (response->damages->len == 0) {
        response_free(response);
        return NULL;
    }
    g_ptr_array_add(handler->responses, response);
    GArray *lost = response->lost;
    if (lost->len == 0)
        return response;
    CellId *cells = &g_array_index(lost, CellId, 0);
    g_array_set_size(lost, (guint)sorted_unique(cells, (int)lost->len));
    response->lost_unknowns = incident_lost_unknowns(handler->workload->mesh, cells, (int)lost->len,
                                                     1 << handler->workload->size.refinements);
    call_up_spares(handler, response);
    forget_old_incidents(handler);
    return response;
}

static bool would_lose_data(const FaultHandler *handler, const Fault *fault)
{
    return fault->target == TARGET_SUBDOMAIN ||
           health_would_strike(&handler->health, fault, &handler->layout->team);
}

double fault_handler_next_loss_s(FaultHandler *handler, int cycles, double until_s)
{
    double next_s = HUGE_VAL;
    const GArray *listed = handler->injector.pending;
    for (guint i = 0; i < listed->len; i++) {
        const Fault *fault = &g_array_index(listed, Fault, i);
        double at_s = fault->trigger == TRIGGER_TIME ? fault->at_s
                      : fault->after_cycle <= cycles ? 0
                                                     : HUGE_VAL;
        if (at_s <= until_s && would_lose_data(handler, fault))
            next_s = fmin(next_s, at_s);
    }
    for (guint i = 0; i < MOST_AT_ONCE; i++) {
        const Fault *fault = injector_peek_drawn(&handler->injector, i, until_s);
        if (!fault || would_lose_data(handler, fault))
            return fault ? fmin(next_s, fault->at_s) : next_s;
    }
    return next_s;
}

const FaultResponse *fault_handler_latest(const FaultHandler *handler)
{
    guint count = handler->responses->len;
    return count > 0 ? handler->responses->pdata[count - 1] : NULL;
}

FaultNotice fault_response_notice(const FaultResponse *response)
{
    return response ? (FaultNotice){response->incident, response->out_of_spares} : (FaultNotice){0};
}

bool fault_response_calls_up(const FaultResponse *response, Rank spare)
{
    for (guint i = 0; response && i < response->spares->len; i++)
        if (g_array_index(response->spares, Rank, i) == spare)
            return true;
    return false;
}
