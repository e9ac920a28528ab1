#include "solver/recovery/recover.h"

#include "solver/multigrid/data.h"
#include "solver/multigrid/multigrid.h"
#include "solver/support/memory.h"

#include <stdlib.h>

/* Recovery goes in rounds: one healthy cycle beside eta local ones. The supermen's round k uses
 * the interface as it stood after k healthy cycles, however fast either side runs, so that the
 * numbers depend on neither the machine nor the engine. */
typedef struct {
    const SolveSetup *setup;
    const Incident *incident;
    const SolveState *state;
    int rounds;
} Recovery;

static void report(const Recovery *recovery, Event event)
{
    const SolveSetup *setup = recovery->setup;
    setup->supervisor.report(setup->region.hooks->context, event, recovery->state);
}

static void transfer(const Recovery *recovery, ExchangeKind kind, const Copies *copies,
                     const Region *from, Region *to)
{
    Transfer started = transfer_start(&recovery->setup->region, kind, copies, from, to);
    transfer_finish(&started);
}

static Region *region_in(const Recovery *recovery, const Layout *layout, Region *previous)
{
    RegionSetup setup = recovery->setup->region;
    setup.layout = layout;
    return region_create(&setup, previous);
}

static void healthy_rounds(const Recovery *recovery, Region *healthy)
{
    const Incident *incident = recovery->incident;
    const RegionSetup *setup = &recovery->setup->region;
    bool neumann = incident->strategy == STRATEGY_DN;
    if (neumann)
        data_freeze_flux(healthy);
    Transfer *updates = NULL;
    int update_count = 0;
    for (int round = 0; round < recovery->rounds; round++) {
        if (neumann && round > 0)
            *APPEND(updates, update_count) =
                transfer_start(setup, EXCHANGE_UPDATE, &incident->rescue, healthy, NULL);
        if (incident->strategy != STRATEGY_LR)
            multigrid_iterate(healthy, setup->cycle.cycle, 1);
    }
    report(recovery, EVENT_HEALTHY_END);
    for (int i = 0; i < update_count; i++)
        transfer_finish(&updates[i]);
    free(updates);
    if (neumann)
        data_drop_flux(healthy);
}

static Region *local_region(const Recovery *recovery)
{
    const Incident *incident = recovery->incident;
    RegionSetup setup = recovery->setup->region;
    setup.layout = incident->local;
    setup.coarsest = incident_local_coarsest(incident->rescue.splits, setup.finest);
    setup.finest -= incident->rescue.splits;
    Region *local = region_create(&setup, NULL);
    for (int cell = 0; cell < local->plan.cell_count; cell++)
        data_set_boundary(local, cell, incident->local_boundary[local->plan.cells[cell].id]);
    return local;
}

static void local_rounds(const Recovery *recovery, Region *local)
{
    const Incident *incident = recovery->incident;
    const RecoverySettings *settings = &recovery->setup->recovery;
    for (int round = 0; round < recovery->rounds; round++) {
        if (incident->strategy == STRATEGY_DN && round > 0)
            transfer(recovery, EXCHANGE_UPDATE, &incident->rescue, NULL, local);
        region_reload(local);
        Method method = settings->local == METHOD_FMG && round > 0 ? METHOD_V : settings->local;
        report(recovery, EVENT_LOCAL_BEGIN);
        multigrid_iterate(local, method,
                          solve_faulty_cycles(settings, round + 1) -
                              solve_faulty_cycles(settings, round));
        report(recovery, EVENT_LOCAL_END);
    }
}

/* Gives the heirs their cells: the interior from the supermen, the interface from the survivors. */
static Region *rejoin(const Recovery *recovery, Region *healthy, Region *local)
{
    const Incident *incident = recovery->incident;
    bool stays = team_find(&incident->after->team, recovery->setup->region.rank) >= 0;
    Region *whole = stays ? region_in(recovery, incident->after, healthy) : NULL;
    if (incident->local)
        transfer(recovery, EXCHANGE_HANDBACK, &incident->handback, local, whole);
    region_destroy(local);
    if (whole) {
        transfer(recovery, EXCHANGE_REJOIN, &incident->rejoin, whole, whole);
        data_impose_boundary(whole);
    }
    return whole;
}

Region *recover(const SolveSetup *setup, const Incident *incident, Region *region,
                SolveState *state)
{
    Recovery recovery = {setup, incident, state, 0};
    Region *local = NULL;
    if (incident->local) {
        int left = setup->max_cycles - state->cycles;
        recovery.rounds =
            left < setup->recovery.healthy_cycles ? left : setup->recovery.healthy_cycles;
        if (team_find(&incident->healthy->team, setup->region.rank) >= 0) {
            region = region_in(&recovery, incident->healthy, region);
            region_reload(region);
            transfer(&recovery, EXCHANGE_RESCUE, &incident->rescue, region, NULL);
            healthy_rounds(&recovery, region);
        } else if (team_find(&incident->local->team, setup->region.rank) >= 0) {
            local = local_region(&recovery);
            transfer(&recovery, EXCHANGE_RESCUE, &incident->rescue, NULL, local);
            local_rounds(&recovery, local);
        }
    }
    state->cycles += recovery.rounds;
    return rejoin(&recovery, region, local);
}
