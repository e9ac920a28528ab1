#include "solver/recovery/solve.h"

#include "solver/multigrid/data.h"
#include "solver/multigrid/multigrid.h"
#include "solver/recovery/recover.h"
#include "solver/support/memory.h"

#include <math.h>

HeadStart solve_head_start(const SolveSetup *setup, int cycles)
{
    Hooks hooks = hooks_serial();
    RegionSetup alone = setup->region;
    alone.hooks = &hooks;
    cycles = cycles < setup->max_cycles ? cycles : setup->max_cycles;
    HeadStart head = {region_create(&alone, NULL), 0, NEW(Operation, cycles),
                      NEW(double, cycles + 1)};
    data_impose_boundary(head.region);
    head.norms[0] = multigrid_residual_norm(head.region);
    while (head.cycles < cycles && head.norms[head.cycles] / head.norms[0] > setup->tolerance &&
           isfinite(head.norms[head.cycles])) {
        multigrid_iterate(head.region, alone.cycle.cycle, 1);
        head.operations[head.cycles++] = head.region->operation;
        head.norms[head.cycles] = multigrid_residual_norm(head.region);
    }
    head.region->setup.hooks = NULL;
    return head;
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

static void measure(const SolveSetup *setup, Region *region, SolveState *state, Event event)
{
    double norm = recall(setup, state, METHOD_NORM) ? setup->head_start->norms[state->stage]
                                                    : multigrid_residual_norm(region);
    if (state->stage++ == 0)
        state->first_norm = setup->reference_norm > 0 ? setup->reference_norm : norm;
    state->residual = state->first_norm == 0 ? 0 : norm / state->first_norm;
    setup->supervisor.report(setup->region.hooks->context, event, state);
}

/* Cycles on the whole domain until the solve ends or a fault strikes. A rejoined domain always
 * takes one more cycle, as in the paper's algorithms. */
static const Incident *iterate(const SolveSetup *setup, Region *region, SolveState *state,
                               SolveStatus *status)
{
    for (bool may_stop = state->stage == 1;; may_stop = true) {
        FaultNotice notice = setup->supervisor.review(setup->region.hooks->context, state);
        if (notice.incident)
            return notice.incident;
        bool converged = may_stop && state->residual <= setup->tolerance;
        *status = notice.out_of_spares ? SOLVE_OUT_OF_SPARES
                  : converged          ? SOLVE_CONVERGED
                                       : SOLVE_NOT_CONVERGED;
        if (*status != SOLVE_NOT_CONVERGED || state->cycles >= setup->max_cycles ||
            !isfinite(state->residual))
            return NULL;
        if (setup->supervisor.before_cycle)
            setup->supervisor.before_cycle(setup->region.hooks->context, region);
        if (!recall(setup, state, setup->region.cycle.cycle))
            multigrid_iterate(region, setup->region.cycle.cycle, 1);
        state->cycles++;
        measure(setup, region, state, EVENT_CYCLE);
    }
}

SolveStatus solve_run(const SolveSetup *setup, Region **result)
{
    const RegionSetup *first = &setup->region;
    SolveState state = {0};
    Region *region = NULL;
    if (team_find(&first->layout->team, first->rank) >= 0) {
        region = first_region(setup);
        measure(setup, region, &state, EVENT_CYCLE);
    }
    for (;;) {
        SolveStatus status = SOLVE_UNUSED;
        *result = region;
        const Incident *incident = region
                                       ? iterate(setup, region, &state, &status)
                                       : setup->supervisor.stand_by(first->hooks->context, &state);
        if (!incident)
            return status;

        for (int i = 0; region && i < incident->lost_count; i++)
            region_lose(region, incident->lost[i]);
        if (region && !incident_involves(incident, first->rank)) {
            region_destroy(region);
            *result = NULL;
            return SOLVE_STRUCK;
        }
        region = recover(setup, incident, region, &state);
        if (region)
            measure(setup, region, &state, EVENT_RECOUPLED);
    }
}
