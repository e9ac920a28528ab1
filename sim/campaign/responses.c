#include "sim/campaign/responses.h"

#include <math.h>

/* A solve that ends within so many cycles of a loss's tail was held up by that tail alone. */
static const double SAME_END = 0.3;

void responses_clear(ResponseTable *table)
{
    for (int i = 0; i < CLASS_COUNT; i++)
        g_free(table->classes[i].by_place);
}

ClassResponses *responses_of_class(ResponseTable *table, FaultClass class)
{
    ClassResponses *own =
        &table->classes[2 * (class.strategy * DOMAIN_COUNT + class.domain) + class.short_handed];
    own->class = class;
    return own;
}

LossResponse responses_get(ResponseTable *table, FaultClass class, int place)
{
    const LossResponse *known = responses_of_class(table, class)->by_place;
    class.short_handed = false;
    known = known ? known : responses_of_class(table, class)->by_place;
    return known ? known[place] : (LossResponse){.early.pace = 1, .late.pace = 1};
}

int responses_late_cycle(const RunFigures *baseline)
{
    return (int)fmin(baseline->cost.baseline_cycles.low, baseline->baseline.cycles);
}

int responses_last_early_cycle(const RunFigures *late)
{
    return (int)floor(late->solve.faults[0].after_cycle - fmax(0, late->cost.cycles.value));
}

/* The pace is the one that gives the run's extra time, if its baseline's cycles were all alike. */
static RecoveryTimes recovery_times(const RunFigures *run)
{
    const FaultFigures *fault = &run->solve.faults[0];
    double cycle_s = run->baseline.time_s / run->baseline.cycles;
    double rounds = fault->superman.n_healthy;
    double duration = fault->recovery_s / cycle_s;
    double rest = run->extra_s / cycle_s + run->baseline.cycles - fault->after_cycle - duration;
    double cycles = run->solve.convergence.cycles - fault->after_cycle - rounds;
    return (RecoveryTimes){rounds, duration, fmax(1e-3, rest / cycles),
                           (fault->communicator_s + fault->setup_s) / cycle_s};
}

/* From the fault to the end. */
static Interval cycles_left(const RunFigures *run, double solve_cycles)
{
    double left = solve_cycles - run->solve.faults[0].after_cycle;
    Interval extra = run->cost.cycles;
    return (Interval){left + extra.value, left + extra.low, left + extra.high};
}

LossResponse responses_measure(const RunFigures *early, const RunFigures *late, double solve_cycles)
{
    LossResponse response = {recovery_times(early ? early : late), recovery_times(late),
                             .tail = cycles_left(late, solve_cycles)};
    if (early && (responses_last_early_cycle(late) >= 1 ||
                  cycles_left(early, solve_cycles).value > response.tail.value + SAME_END))
        response.delay = early->cost.cycles;
    return response;
}
