#include "sim/cost/timeline.h"

#include <math.h>

static double last_cycle_s(const Convergence *baseline)
{
    return baseline->cycles > 0 ? baseline->time_s - baseline->times_s.after[baseline->cycles - 1]
                                : 0;
}

double timeline_baseline_s(const Convergence *baseline, int cycles)
{
    int timed = MIN(cycles, baseline->cycles);
    return baseline->times_s.after[timed] + (cycles - timed) * last_cycle_s(baseline);
}

/* Heirs, slowdowns and checks for corruption can slow every later cycle. A cycle with checkpoints
 * may hold a write. */
double timeline_cycle_s(const Outcome *faulty, const Convergence *baseline)
{
    const Convergence *solve = &faulty->solve.convergence;
    if (faulty->solve.has_checkpoints)
        return last_cycle_s(baseline);
    if (faulty->loss_count == 0)
        return last_cycle_s(solve);
    return solve->time_s - fmax(solve->times_s.after[solve->cycles - 1],
                                faulty->losses[faulty->loss_count - 1].rejoined_s);
}

double timeline_faulty_s(const Outcome *faulty, const Convergence *baseline, int recoveries,
                         double cycles)
{
    const Convergence *solve = &faulty->solve.convergence;
    LossRecord last = recoveries > 0 ? faulty->losses[recoveries - 1] : (LossRecord){0};
    double start = last.after_cycle + last.rounds;
    double start_s = last.rejoined_s;
    cycles = fmax(cycles, recoveries > 0 ? start + 1 : 0);
    int end =
        recoveries < faulty->loss_count ? faulty->losses[recoveries].after_cycle : solve->cycles;
    while (end > start && isnan(solve->times_s.after[end])) /* the loss cut that cycle short */
        end--;
    int whole = (int)fmin(floor(cycles), end);
    double whole_s = whole > start ? solve->times_s.after[whole] : start_s;
    double next_s = whole < end ? solve->times_s.after[whole + 1] - whole_s
                                : timeline_cycle_s(faulty, baseline);
    return whole_s + (cycles - whole) * next_s;
}
