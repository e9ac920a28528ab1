#include "solver/recovery/recover.h"

#include "solver/multigrid/data.h"
#include "solver/multigrid/interface.h"
#include "solver/multigrid/multigrid.h"
#include "solver/recovery/flux.h"
#include "solver/recovery/offset.h"
#include "solver/support/memory.h"

#include <math.h>
#include <stdlib.h>

/* Recovery goes in rounds: one healthy cycle beside eta local ones. The supermen's round k uses
 * the interface as it stood after k healthy cycles, however fast either side runs, so that the
 * numbers depend on neither the machine nor the engine. */
typedef struct {
    const SolveSetup *setup;
    const Incident *incident;
    const SolveState *state;
    int rounds; /* at most; lowered when the residuals end them early */
    bool watches_residuals;
    int healthy_cycles;
    bool is_interrupted;
} Recovery;

/* The automatic rule recouples once the lost region's residual is within this factor of the healthy
 * one's: it is rough and local, and the next cycle removes it. A factor of 1 waits up to two cycles
 * too long. A local solver that never gets there is given up on. */
static const double RECOUPLING_FACTOR = 10;
enum { MOST_AUTOMATIC_ROUNDS = 10 };

int recover_faulty_cycles(const RecoverySettings *settings, int rounds)
{
    double per_round = settings->faulty_cycles > 0 && settings->healthy_cycles > 0
                           ? (double)settings->faulty_cycles / settings->healthy_cycles
                           : settings->eta;
    return (int)ceil(per_round * rounds - 1e-9);
}

static void report(const Recovery *recovery, Event event)
{
    const SolveSetup *setup = recovery->setup;
    setup->supervisor.report(setup->region.hooks->context, event, recovery->state);
}

/* Takes note of an interruption of the region. False after any. */
static bool goes_on(Recovery *recovery, const Region *region)
{
    recovery->is_interrupted |= region->is_interrupted;
    return !recovery->is_interrupted;
}

/* False after an interruption. */
static bool transfer_arrays(Recovery *recovery, ExchangeKind kind, const Copies *copies,
                            int components, CellArrays from, CellArrays to)
{
    if (recovery->is_interrupted)
        return false;
    Transfer started = transfer_start(&recovery->setup->region, kind, copies, components, from, to);
    recovery->is_interrupted = !transfer_finish(&started);
    return !recovery->is_interrupted;
}

/* The supermen's boundary data are the primal components. They need the survivors' multiplier only
 * to align pieces that touch. */
static bool transfer(Recovery *recovery, ExchangeKind kind, const Copies *copies,
                     const Region *from, const Region *to)
{
    const Equation *equation = recovery->setup->region.problem->equation;
    bool is_primal =
        kind == EXCHANGE_UPDATE || (kind == EXCHANGE_RESCUE && !recovery->incident->pieces_touch);
    return transfer_arrays(recovery, kind, copies,
                           is_primal ? equation->primal : equation_components(equation),
                           copy_values_of(from), copy_values_of(to));
}

/* Gives the supermen the interface as it is at the fault, with the flux in a multiplier's rows. */
static bool rescue(Recovery *recovery, Region *region, bool is_local)
{
    const Copies *copies = &recovery->incident->rescue;
    transfer(recovery, EXCHANGE_RESCUE, copies, is_local ? NULL : region, is_local ? region : NULL);
    if (region->equation->multipliers == 0 || recovery->is_interrupted)
        return !recovery->is_interrupted;
    double **flux = is_local ? flux_arrays(region) : flux_of_multiplier(region);
    CellArrays own = {region, flux};
    if (goes_on(recovery, region) &&
        transfer_arrays(recovery, EXCHANGE_RESCUE, copies, 1, own, own) && is_local)
        flux_add(region, copies->splits, flux);
    flux_free(region, flux);
    return !recovery->is_interrupted;
}

static bool reconcile(Recovery *recovery, Region *region)
{
    if (recovery->incident->follows_interruption)
        multigrid_reconcile(region);
    return goes_on(recovery, region);
}

static Region *region_in(const Recovery *recovery, const Layout *layout, Region *previous)
{
    RegionSetup setup = recovery->setup->region;
    setup.layout = layout;
    return region_create(&setup, previous);
}

static void end_round(Recovery *recovery, int round, Region *region, bool is_local)
{
    if (!goes_on(recovery, region) || !recovery->watches_residuals || round + 1 == recovery->rounds)
        return;
    double norm = multigrid_residual_norm(region).whole;
    if (!goes_on(recovery, region))
        return;
    Sum norms[2] = {{0}};
    norms[is_local].high = region->setup.rank == region->setup.layout->team.ranks[0] ? norm : 0;
    const Hooks *hooks = region->setup.hooks;
    recovery->is_interrupted =
        !hooks->reduce(hooks->context, &recovery->incident->everyone, norms, 2);
    double goal =
        fmax(sum_value(norms[0]), recovery->setup->tolerance * recovery->state->first_norm);
    if (sum_value(norms[1]) <= RECOUPLING_FACTOR * goal)
        recovery->rounds = round + 1;
}

static void healthy_rounds(Recovery *recovery, Region *healthy)
{
    const Incident *incident = recovery->incident;
    const RegionSetup *setup = &recovery->setup->region;
    bool neumann = incident->strategy == STRATEGY_DN;
    flux_freeze(healthy);
    Transfer *updates = NULL;
    int update_count = 0;
    for (int round = 0; round < recovery->rounds && !recovery->is_interrupted; round++) {
        if (neumann && round > 0)
            *APPEND(updates, update_count) =
                transfer_start(setup, EXCHANGE_UPDATE, &incident->rescue, healthy->equation->primal,
                               copy_values_of(healthy), copy_values_of(NULL));
        if (incident->strategy != STRATEGY_LR) {
            multigrid_iterate(healthy, setup->cycle.cycle, 1);
            recovery->healthy_cycles += healthy->operation.corrections;
        }
        end_round(recovery, round, healthy, false);
    }
    report(recovery, EVENT_HEALTHY_END);
    for (int i = 0; i < update_count; i++)
        recovery->is_interrupted |= !transfer_finish(&updates[i]);
    free(updates);
    flux_drop(healthy);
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

/* Pieces that only touch are so weakly coupled that no cycle finds the offset between their
 * multipliers. Each cycle is then followed by a shift to the survivors' means. */
static void local_cycles(const Incident *incident, Region *local, Method method, int cycles,
                         const Sum *survived)
{
    if (!incident->pieces_touch)
        multigrid_iterate(local, method, cycles);
    for (int i = 0; incident->pieces_touch && i < cycles; i++) {
        multigrid_iterate(local, method == METHOD_FMG && i > 0 ? METHOD_V : method, 1);
        Sum *own = offset_measure(incident, local);
        offset_shift(incident, local, own, survived);
        free(own);
    }
}

static void local_rounds(Recovery *recovery, Region *local)
{
    const Incident *incident = recovery->incident;
    const RecoverySettings *settings = &recovery->setup->recovery;
    Sum *survived = offset_measure(incident, local);
    for (int round = 0; round < recovery->rounds && !recovery->is_interrupted; round++) {
        if (incident->strategy == STRATEGY_DN && round > 0 &&
            !transfer(recovery, EXCHANGE_UPDATE, &incident->rescue, NULL, local))
            break;
        interface_gather_finest(local);
        Method method = settings->local == METHOD_FMG && round > 0 ? METHOD_V : settings->local;
        report(recovery, EVENT_LOCAL_BEGIN);
        local_cycles(incident, local, method,
                     recover_faulty_cycles(settings, round + 1) -
                         recover_faulty_cycles(settings, round),
                     survived);
        report(recovery, EVENT_LOCAL_END);
        end_round(recovery, round, local, true);
    }
    free(survived);
}

/* Gives the heirs their cells: the interior from the supermen, the interface from the survivors. */
static Region *rejoin(Recovery *recovery, Region *healthy, Region *local)
{
    const Incident *incident = recovery->incident;
    bool stays = team_find(&incident->after->team, recovery->setup->region.rank) >= 0;
    Region *whole = stays ? region_in(recovery, incident->after, healthy) : NULL;
    region_destroy(stays ? NULL : healthy);
    if (incident->local)
        transfer(recovery, EXCHANGE_HANDBACK, &incident->handback, local, whole);
    if (!whole)
        return NULL;
    Sum *recovered = offset_measure(incident, whole);
    whole->is_interrupted = !transfer(recovery, EXCHANGE_REJOIN, &incident->rejoin, whole, whole);
    Sum *survived = offset_measure(incident, whole);
    offset_shift(incident, whole, recovered, survived);
    free(recovered);
    free(survived);
    if (!goes_on(recovery, whole))
        return whole;
    bool rolls_back = strategy_rolls_back(incident->strategy);
    if (rolls_back)
        recovery->setup->supervisor.roll_back(whole->setup.hooks->context, whole);
    data_impose_boundary(whole);
    if (!rolls_back)
        reconcile(recovery, whole);
    return whole;
}

/* With no healthy side to compare with, the automatic rule repeats as many cycles as were lost.
 * Full multigrid that is still to come would overwrite whatever the rounds gain. */
static void plan_rounds(Recovery *recovery)
{
    const RecoverySettings *settings = &recovery->setup->recovery;
    int cycles = recovery->state->cycles;
    int fixed = recovery->incident->fixed_rounds;
    recovery->watches_residuals =
        settings->automatic && fixed == 0 && recovery->incident->healthy->team.count > 0;
    int wanted = fixed > 0                     ? fixed
                 : recovery->watches_residuals ? MOST_AUTOMATIC_ROUNDS
                 : settings->automatic         ? (int)ceil(cycles / settings->eta)
                                               : settings->healthy_cycles;
    bool awaits_fmg = multigrid_next_method(&recovery->setup->region.cycle, cycles) == METHOD_FMG;
    int left = awaits_fmg ? 0 : recovery->setup->max_cycles - cycles;
    recovery->rounds = left < wanted ? left : wanted;
}

RecoveryEnd recover(const SolveSetup *setup, const Incident *incident, Region *region,
                    const SolveState *state)
{
    Recovery recovery = {setup, incident, .state = state};
    Region *local = NULL;
    if (incident->local) {
        plan_rounds(&recovery);
        if (team_find(&incident->healthy->team, setup->region.rank) >= 0) {
            region = region_in(&recovery, incident->healthy, region);
            interface_gather_finest(region);
            if (reconcile(&recovery, region) && rescue(&recovery, region, false))
                healthy_rounds(&recovery, region);
        } else if (team_find(&incident->local->team, setup->region.rank) >= 0) {
            local = local_region(&recovery);
            if (rescue(&recovery, local, true))
                local_rounds(&recovery, local);
        }
    }
    if (!recovery.is_interrupted)
        region = rejoin(&recovery, region, local);
    region_destroy(local);
    return (RecoveryEnd){region, recovery.is_interrupted, recovery.rounds, recovery.healthy_cycles};
}
