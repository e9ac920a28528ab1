#include "sim/cost/rollback.h"

#include <math.h>

/* The cycle of the fault-free solve that has this residual. */
static int restored_cycle(const Convergence *baseline, double residual)
{
    int nearest = 0;
    const double *after = baseline->residuals.after;
    for (int cycle = 1; cycle <= baseline->cycles; cycle++)
        if (fabs(log(after[cycle] / residual)) < fabs(log(after[nearest] / residual)))
            nearest = cycle;
    return nearest;
}

TrajectoryEnd rollback_end(const Outcome *faulty, const Convergence *baseline,
                           double baseline_cycles)
{
    int repeated = 0;
    int recoveries = 0;
    for (; recoveries < faulty->loss_count; recoveries++) {
        const LossRecord *loss = &faulty->losses[recoveries];
        if (loss->after_cycle + loss->is_in_next_cycle - repeated > ceil(baseline_cycles))
            break;
        repeated = loss->after_cycle - restored_cycle(baseline, loss->residual_after);
    }
    return (TrajectoryEnd){baseline_cycles + repeated, recoveries};
}
