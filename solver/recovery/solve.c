#include "solver/recovery/solve.h"

#include "solver/multigrid/data.h"
#include "solver/multigrid/multigrid.h"
#include "solver/recovery/recover.h"
#include "solver/support/memory.h"

#include <math.h>
#include <stdlib.h>

static void begin_head_start(HeadStart *head, const RegionSetup *setup)
{
    *head = (HeadStart){region_create(setup, NULL), 0, NULL, NEW(Norm, 1)};
    data_impose_boundary(head->region);
    head->norms[0] = multigrid_residual_norm(head->region);
}

void solve_advance_head_start(HeadStart *head, const SolveSetup *setup, int cycles)
{
    Hooks hooks = hooks_serial();
    RegionSetup alone = setup->region;
    alone.hooks = &hooks;
    if (!head->region)
        begin_head_start(head, &alone);
    head->region->setup = alone;
    while (head->cycles < cycles && head->cycles < setup->max_cycles &&
           head->norms[head->cycles].whole / head->norms[0].whole > setup->tolerance &&
           isfinite(head->norms[head->cycles].whole)) {
        multigrid_iterate(head->region, multigrid_next_method(&alone.cycle, head->cycles), 1);
        int norm_count = head->cycles + 1;
        *APPEND(head->operations, head->cycles) = head->region->operation;
        *APPEND(head->norms, norm_count) = multigrid_residual_norm(head->region);
    }
    head->region->setup.hooks = NULL;
}

void solve_clear_head_start(HeadStart *head)
{
    region_destroy(head->region);
    free(head->operations);
    free(head->norms);
    *head = (HeadStart){0};
}

/* True if the head start covers the coming quiet point. Its operation is then only reported. */
static bool recall(const SolveSetup *setup, const SolveState *state, Method method)
{
    const HeadStart *head = setup->head_start;
    if (!head || state->stage > head->cycles)
        return false;
    Operation operation =
        method == METHOD_NORM ? (Operation){.method = method} : head->operations[state->cycles];
    operation.layout = setup->region.layout;
    const Hooks *hooks = setup->region.hooks;
    if (hooks->performed)
        hooks->performed(hooks->context, &operation);
    return true;
}

static Region *first_region(const SolveSetup *setup)
{
    if (setup->head_start) {
        setup->head_start->region->setup = setup->region;
        return setup->head_start->region;
    }
    Region *region = region_create(&setup->region, NULL);
    data_impose_boundary(region);
    return region;
}

/* A rank's solve. */
typedef struct {
    const SolveSetup *setup;
    void *context; /* of the hooks */
    SolveState state;
    Region *region;
    bool is_interrupted, has_cycled;
} Solve;

static void measure(Solve *solve, Event event)
{
    const SolveSetup *setup = solve->setup;
    SolveState *state = &solve->state;
    Norm norm = recall(setup, state, METHOD_NORM) ? setup->head_start->norms[state->stage]
                                                  : multigrid_residual_norm(solve->region);
    solve->is_interrupted = solve->region->is_interrupted;
    if (solve->is_interrupted)
        return;
    if (state->stage++ == 0)
        state->first_norm = setup->reference_norm > 0 ? setup->reference_norm : norm.whole;
    state->residual = state->first_norm == 0 ? 0 : norm.whole / state->first_norm;
    state->multiplier_residual = state->first_norm == 0 ? 0 : norm.multiplier / state->first_norm;
    setup->supervisor.report(solve->context, event, state);
}

/* True before any cycle counts, and after a rollback to the start, which brings the first norm back
 * but for the order of its sum. */
static bool is_at_start(const SolveState *state)
{
    return state->cycles == 0 || fabs(state->residual - 1) < 1e-12;
}

/* An abandoned cycle counts if its coarse correction has arrived, since most of its gain is then
 * kept. Full multigrid interpolates a solution before that. It is not checked for corruption, for
 * want of an earlier residual to compare with. */
static void coupled_cycle(Solve *solve)
{
    const SolveSetup *setup = solve->setup;
    SolveState *state = &solve->state;
    Region *region = solve->region;
    if (setup->supervisor.before_cycle)
        setup->supervisor.before_cycle(solve->context, region);
    Method method =
        multigrid_next_method(&setup->region.cycle, is_at_start(state) ? 0 : state->cycles);
    if (setup->detects_corruption && method != METHOD_FMG)
        multigrid_checked_cycle(region, state->residual * state->first_norm);
    else if (!recall(setup, state, method))
        multigrid_iterate(region, method, 1);
    if (region->corrupt_count > 0 && !region->is_interrupted) {
        state->stage++;
        state->corrupt = region->corrupt;
        state->corrupt_count = region->corrupt_count;
        setup->supervisor.report(solve->context, EVENT_ALARM, state);
        return;
    }
    int interpolations = method == METHOD_FMG;
    state->cycles += !region->is_interrupted || region->operation.corrections > interpolations;
    solve->has_cycled = true;
    measure(solve, EVENT_CYCLE);
}

/* Cycles on the whole domain until the solve ends, a fault takes effect or the rank is interrupted.
 * A rejoined domain always takes one more cycle, as in the paper's algorithms. */
static const Incident *iterate(Solve *solve, SolveStatus *status)
{
    const SolveSetup *setup = solve->setup;
    SolveState *state = &solve->state;
    for (bool may_stop = state->stage == 1; !solve->is_interrupted; may_stop = true) {
        FaultNotice notice = setup->supervisor.review(solve->context, state);
        state->corrupt_count = 0;
        solve->is_interrupted = notice.interrupts;
        if (notice.incident || notice.interrupts)
            return notice.incident;
        bool converged = may_stop && state->residual <= setup->tolerance;
        *status = notice.out_of_spares ? SOLVE_OUT_OF_SPARES
                  : converged          ? SOLVE_CONVERGED
                                       : SOLVE_NOT_CONVERGED;
        if (*status != SOLVE_NOT_CONVERGED || state->cycles >= setup->max_cycles ||
            !isfinite(state->residual)) {
            solve->is_interrupted = setup->supervisor.may_end &&
                                    !setup->supervisor.may_end(solve->context, state, converged);
            break;
        }
        coupled_cycle(solve);
    }
    return NULL;
}

static void drop_region(Solve *solve)
{
    region_destroy(solve->region);
    solve->region = NULL;
}

/* False, leaving the rank without a region, if the incident has no part for it. */
static bool take_part(Solve *solve, const Incident *incident)
{
    Rank rank = solve->setup->region.rank;
    for (int i = 0; solve->region && i < incident->lost_count; i++)
        region_lose(solve->region, incident->lost[i]);
    if (!incident_involves(incident, rank)) {
        drop_region(solve);
        return false;
    }
    RecoveryEnd end = recover(solve->setup, incident, solve->region, &solve->state);
    solve->region = end.region;
    solve->is_interrupted = end.is_interrupted;
    solve->has_cycled = team_find(&incident->healthy->team, rank) >= 0;
    solve->state.cycles += end.rounds;
    if (solve->region && !solve->is_interrupted)
        measure(solve, EVENT_RECOUPLED);
    if (solve->is_interrupted)
        solve->state.cycles += end.healthy_cycles - end.rounds;
    return true;
}

/* False if the spares have run out. A rank that is left without a part may be a spare again. */
static bool regroup(Solve *solve)
{
    solve->is_interrupted = false;
    FaultNotice notice =
        solve->setup->supervisor.regroup(solve->context, &solve->state, solve->has_cycled);
    if (notice.incident)
        take_part(solve, notice.incident);
    else
        drop_region(solve);
    return notice.incident != NULL;
}

SolveStatus solve_run(const SolveSetup *setup, Region **result)
{
    const RegionSetup *first = &setup->region;
    Solve solve = {setup, .context = first->hooks->context};
    if (team_find(&first->layout->team, first->rank) >= 0) {
        solve.region = first_region(setup);
        measure(&solve, EVENT_CYCLE);
    }
    for (;;) {
        *result = NULL;
        while (solve.is_interrupted)
            if (!regroup(&solve))
                return SOLVE_OUT_OF_SPARES;
        SolveStatus status = SOLVE_UNUSED;
        *result = solve.region;
        const Incident *incident = solve.region
                                       ? iterate(&solve, &status)
                                       : setup->supervisor.stand_by(solve.context, &solve.state);
        if (!incident && !solve.is_interrupted)
            return status;
        *result = NULL;
        if (incident && !take_part(&solve, incident))
            return SOLVE_STRUCK;
    }
}
