#include "sim/workload/fault_handler.h"

#include "sim/workload/bit_flip.h"
#include "solver/support/memory.h"

#include <math.h>

FaultHandler fault_handler_create(const Workload *workload, const Allocation *allocation,
                                  const FaultSchedule *faults)
{
    return (FaultHandler){faults, injector_create(faults, allocation->machine),
                          takeover_create(workload, allocation),
                          g_array_new(false, false, sizeof(Fault)),
                          g_ptr_array_new_with_free_func(fault_response_free)};
}

void fault_handler_clear(FaultHandler *handler)
{
    injector_clear(&handler->injector);
    takeover_clear(&handler->takeover);
    g_array_unref(handler->due_flips);
    g_ptr_array_unref(handler->responses);
}

/* A rank stops, and these cells of its own are lost. A superman may have none. */
static void stop_rank(const Takeover *takeover, const Fault *fault, Rank rank, const CellId *cells,
                      int count, FaultResponse *response)
{
    const FaultResponse *recovery = takeover->recovery;
    Victim victim = {rank, fault->trigger == TRIGGER_TIME ? fault->at_s : response->time_s,
                     recovery && team_find(&recovery->incident->healthy->team, rank) < 0};
    g_array_append_val(response->victims, victim);
    g_array_append_vals(response->lost, cells, (guint)count);
    response->first_loss_s = fmin(response->first_loss_s, victim.at_s);
    for (int i = 0; fault->domain != DOMAIN_RANK && i < count; i++) {
        int home = allocation_rank_host(takeover->health.allocation,
                                        takeover->workload->layout->rank_of[cells[i]]);
        g_array_append_val(response->lost_homes, home);
    }
}

static Damage apply(Takeover *takeover, const Fault *fault, FaultResponse *response)
{
    if (fault->target == TARGET_SUBDOMAIN) {
        stop_rank(takeover, fault, takeover->layout->rank_of[fault->index], &fault->index, 1,
                  response);
        return (Damage){*fault, takeover_host_of_cell(takeover, fault->index), .lost_ranks = 1,
                        .lost_subdomains = 1};
    }
    g_autoptr(GArray) ranks = g_array_new(false, false, sizeof(Rank));
    Damage damage = health_apply(&takeover->health, fault, takeover_working(takeover), ranks,
                                 response->failed_hosts);
    for (guint i = 0; i < ranks->len; i++) {
        Rank rank = g_array_index(ranks, Rank, i);
        int count = 0;
        const CellId *cells = layout_cells(takeover->layout, rank, &count);
        stop_rank(takeover, fault, rank, cells, count, response);
        damage.lost_subdomains += count;
    }
    return damage;
}

/* A listed fault is reported whatever it hits, the others only if they hit something. */
static void take_fault(FaultHandler *handler, const Fault *fault, bool is_listed,
                       FaultResponse *response)
{
    if (fault->kind == KIND_BIT_FLIP) {
        g_array_append_vals(handler->due_flips, fault, 1);
        return;
    }
    guint failed_hosts = response->failed_hosts->len;
    Damage damage = apply(&handler->takeover, fault, response);
    if (is_listed || damage.lost_ranks > 0 || response->failed_hosts->len > failed_hosts)
        g_array_append_val(response->damages, damage);
}

/* True if they stop a rank. */
static bool take_due_faults(FaultHandler *handler, SolvePoint point, FaultResponse *response)
{
    guint victims = response->victims->len;
    g_autoptr(GArray) listed = g_array_new(false, false, sizeof(Fault));
    injector_take_listed(&handler->injector, point, listed);
    for (guint i = 0; i < listed->len; i++)
        take_fault(handler, &g_array_index(listed, Fault, i), true, response);
    Fault fault;
    for (int i = 0;
         i < MOST_FAULTS_AT_ONCE && injector_take_drawn(&handler->injector, point.time_s, &fault);
         i++)
        take_fault(handler, &fault, false, response);
    return response->victims->len > victims;
}

/* With instant timing the survivors cannot agree on the dead while one is still unknown. */
static void take_until_known(FaultHandler *handler, SolvePoint point, FaultResponse *response)
{
    if (!take_due_faults(handler, point, response))
        return;
    response->known_s = point.time_s + handler->faults->detection_s;
    while (handler->faults->is_instant && point.time_s < response->known_s) {
        point.time_s = response->known_s;
        point.time_s = fmin(point.time_s, fault_handler_next_loss_s(handler, point));
        if (take_due_faults(handler, point, response))
            response->known_s = point.time_s + handler->faults->detection_s;
    }
}

static void lose_corrupt_cell(FaultHandler *handler, CellId cell, FaultResponse *response)
{
    Fault alarm = {TRIGGER_CYCLE, .target = TARGET_SUBDOMAIN, .index = cell, .kind = KIND_BIT_FLIP};
    Damage damage = apply(&handler->takeover, &alarm, response);
    if (!bit_flips_detect(handler->responses, cell))
        g_array_append_val(response->damages, damage);
}

static void aim_flips(FaultHandler *handler, FaultResponse *response)
{
    for (guint i = 0; i < handler->due_flips->len; i++) {
        BitFlip flip =
            bit_flip_aim(&handler->takeover, &g_array_index(handler->due_flips, Fault, i));
        g_array_append_val(response->flips, flip);
    }
    g_array_set_size(handler->due_flips, 0);
}

/* After a complete recovery no rank can lag more than one incident behind, and on a large mesh each
 * takes many megabytes. */
static void forget_old_incidents(const FaultHandler *handler)
{
    int kept = 0;
    for (guint i = handler->responses->len; i-- > 0;) {
        FaultResponse *response = handler->responses->pdata[i];
        if (response->incident && ++kept > 3)
            incident_destroy(g_steal_pointer(&response->incident));
    }
}

static void replace_lost_cells(FaultHandler *handler, FaultResponse *response)
{
    Takeover *takeover = &handler->takeover;
    const FaultResponse *abandoned = takeover->recovery;
    GArray *lost = response->lost;
    if (abandoned)
        g_array_append_vals(lost, abandoned->lost->data, abandoned->lost->len);
    takeover_abandon(takeover);
    CellId *cells = &g_array_index(lost, CellId, 0);
    g_array_set_size(lost, (guint)sorted_unique(cells, (int)lost->len));
    const Workload *workload = takeover->workload;
    response->lost_unknowns =
        incident_lost_unknowns(workload->problem.equation, workload->mesh, cells, (int)lost->len,
                               1 << workload->size.refinements);
    takeover_begin(takeover, response);
    if (!abandoned)
        forget_old_incidents(handler);
}

FaultResponse *fault_handler_respond(FaultHandler *handler, const SolveState *state, double time_s,
                                     double due_s, bool goes_on)
{
    FaultResponse *response = fault_response_create(state, time_s, due_s);
    for (int i = 0; i < state->corrupt_count; i++)
        lose_corrupt_cell(handler, state->corrupt[i], response);
    take_until_known(handler, (SolvePoint){state->cycles, .time_s = due_s}, response);
    bool has_victims = response->victims->len > 0;
    if (goes_on && !has_victims)
        aim_flips(handler, response);
    if (!has_victims && response->damages->len + response->flips->len == 0) {
        fault_response_free(response);
        return NULL;
    }
    g_ptr_array_add(handler->responses, response);
    if (has_victims)
        replace_lost_cells(handler, response);
    return response;
}

FaultResponse *fault_handler_interrupt(FaultHandler *handler, const SolveState *state,
                                       SolvePoint point)
{
    FaultResponse *response = fault_response_create(state, point.time_s, point.time_s);
    response->state.stage++;
    response->is_interruption = true;
    take_until_known(handler, point, response);
    g_ptr_array_add(handler->responses, response);
    replace_lost_cells(handler, response);
    return response;
}

static bool stops_a_rank(const void *context, const Fault *fault)
{
    const Takeover *takeover = context;
    return fault->kind == KIND_CRASH &&
           (fault->target == TARGET_SUBDOMAIN ||
            health_would_strike(&takeover->health, fault, takeover_working(takeover)));
}

double fault_handler_next_loss_s(FaultHandler *handler, SolvePoint until)
{
    return injector_find_s(&handler->injector, until, stops_a_rank, &handler->takeover);
}

const FaultResponse *fault_handler_latest(const FaultHandler *handler)
{
    guint count = handler->responses->len;
    return count > 0 ? handler->responses->pdata[count - 1] : NULL;
}
