#include "sim/cost/cost.h"

#include "sim/cost/baseline.h"
#include "sim/cost/equivalent.h"
#include "sim/cost/rollback.h"
#include "sim/cost/timeline.h"

#include <math.h>

/* A time is off by these shares of itself, for the replay, and of its coarse solves, whose
 * iterations are the proxy's. */
static const double PRICE_ERROR_SHARE = 0.02;
static const double COARSE_ERROR_SHARE = 0.15;

/* A fault also changes the iterations of every later coarse solve, which the proxy follows to this
 * share of their time. */
static const double COARSE_CHANGE_SHARE = 0.05;

/* Points on each side of the baseline's cycles at which the job's end is looked at. */
enum { SAMPLES = 20 };

typedef struct {
    const Workload *workload;
    const TimedSolves *timed;
    Approximation baseline;
    Equivalent equivalent; /* zero without forward recovery */
} CostModel;

static void include(Interval *interval, double value)
{
    interval->low = fmin(interval->low, value);
    interval->high = fmax(interval->high, value);
}

static double coarse_share(const Convergence *baseline)
{
    return baseline->time_s > 0 ? baseline->breakdown_s[TIME_COARSE_SOLVE] / baseline->time_s : 0;
}

/* Of an extra time with one loss or more, whatever its cycles. */
static double timing_margin_s(const TimedSolves *timed)
{
    const Convergence *baseline = timed->baseline;
    double later_s =
        baseline->time_s - timeline_baseline_s(baseline, timed->faulty->losses[0].after_cycle);
    return TIMING_ERROR * timeline_cycle_s(timed->faulty, baseline) +
           COARSE_CHANGE_SHARE * coarse_share(baseline) * fmax(0, later_s);
}

static void allow_for_prices(const CostModel *model, Interval *time_s)
{
    double share = PRICE_ERROR_SHARE + COARSE_ERROR_SHARE * coarse_share(model->timed->baseline);
    time_s->low -= share * fabs(time_s->low);
    time_s->high += share * fabs(time_s->high);
}

static double baseline_s(const CostModel *model, double cycles)
{
    return timeline_baseline_s(model->timed->baseline, (int)ceil(cycles));
}

/* A solve that needs a cycle on the proxy needs one at any size. */
static double baseline_at(const CostModel *model, double errors)
{
    double least = fmin(model->timed->baseline_cycles, 0.01);
    return fmax(least, model->baseline.value + errors * model->baseline.error);
}

static void set_baseline(const CostModel *model, CostFigures *cost)
{
    Interval cycles = {ceil(baseline_at(model, 0)), ceil(baseline_at(model, -1)),
                       ceil(baseline_at(model, 1))};
    cost->baseline_cycles = cycles;
    cost->baseline_time_s =
        (Interval){baseline_s(model, cycles.value), baseline_s(model, cycles.low),
                   baseline_s(model, cycles.high)};
    allow_for_prices(model, &cost->baseline_time_s);
}

static TrajectoryEnd end_of_job(const CostModel *model, double baseline_cycles)
{
    return model->equivalent.faulty
               ? equivalent_end(&model->equivalent, model->timed->faulty, baseline_cycles)
               : rollback_end(model->timed->faulty, model->timed->baseline, baseline_cycles);
}

static double extra_s(const CostModel *model, double baseline_cycles, int recoveries, double cycles)
{
    return timeline_faulty_s(model->timed->faulty, model->timed->baseline, recoveries, cycles) -
           baseline_s(model, baseline_cycles);
}

/* A solve that ends in the cycle after a recovery needs a fraction of it that depends on the
 * residual at the rejoined interface. A narrower mesh can have that fifty times too large. */
static void allow_for_rejoining(const CostModel *model, TrajectoryEnd end, double baseline_cycles,
                                CostFigures *cost)
{
    if (end.recoveries == 0 || !model->equivalent.faulty ||
        model->equivalent.size.cubes == model->workload->size.cubes)
        return;
    const LossRecord *last = &model->timed->faulty->losses[end.recoveries - 1];
    int rejoined = last->after_cycle + last->rounds;
    if (end.cycles <= rejoined + 1)
        include(&cost->cycles, rejoined - baseline_cycles);
}

/* Widens the intervals to what the job costs if its baseline has these cycles. They decide which
 * faults still strike, and how both solves round up to whole cycles. Gives the losses that do. */
static int allow_for(const CostModel *model, double baseline_cycles, int recoveries,
                     CostFigures *cost)
{
    TrajectoryEnd end = end_of_job(model, baseline_cycles);
    double extra = end.recoveries == recoveries ? cost->cycles.value
                   : end.recoveries > 0         ? end.cycles - baseline_cycles
                                                : 0;
    double error = end.recoveries > 0 ? model->equivalent.error : 0;
    double margin_s = end.recoveries > 0 ? timing_margin_s(model->timed) : 0;
    double least = fmin(extra, 0) - model->equivalent.harmless_error;
    for (int side = -1; side <= 1; side += 2) {
        double bound = fmax(least, extra + side * error);
        double cycles = ceil(baseline_cycles + bound);
        include(&cost->cycles, bound);
        include(&cost->time_s,
                extra_s(model, baseline_cycles, end.recoveries, cycles) + side * margin_s);
    }
    allow_for_rejoining(model, end, baseline_cycles, cost);
    return end.recoveries;
}

/* A fault that comes just after the proxy's end may still find the real job running. At worst it
 * starts the solve again. */
static void allow_for_next_fault(const CostModel *model, CostFigures *cost, GPtrArray *notes)
{
    const Outcome *faulty = model->timed->faulty;
    double cycles = ceil(baseline_at(model, 1) + cost->cycles.high);
    double time_s = timeline_faulty_s(faulty, model->timed->baseline, faulty->loss_count, cycles);
    if (!(faulty->next_fault_cycle <= cycles || faulty->next_fault_s <= time_s))
        return;
    cost->cycles.high += cost->baseline_cycles.high + model->workload->recovery.healthy_cycles;
    cost->time_s.high += time_s;
    notes_add(notes,
              "A fault falls due just after the proxy's solve ends, and the real job may "
              "still be running. The cost leaves it out, but its upper bound allows for it.");
}

/* Cycles beyond the proxy's end are timed like its last, though a slowdown may come or go. */
static void allow_for_late_slowdowns(const CostModel *model, CostFigures *cost)
{
    const Outcome *faulty = model->timed->faulty;
    double beyond =
        ceil(baseline_at(model, 1) + cost->cycles.high) - faulty->solve.convergence.cycles;
    double beyond_s = fmax(0, beyond) * timeline_cycle_s(faulty, model->timed->baseline);
    cost->time_s.low -= beyond_s * (1 - faulty->late_slowdown);
    cost->time_s.high += beyond_s * (1 / faulty->late_slowdown - 1);
}

static void set_extras(const CostModel *model, CostFigures *cost, GPtrArray *notes)
{
    double baseline = baseline_at(model, 0);
    TrajectoryEnd end = end_of_job(model, baseline);
    if (!(end.cycles <= model->workload->max_cycles)) {
        notes_add(notes, "The proxy converges, but the real job is not expected to within "
                         "solver.max_cycles, so its faults have no cost.");
        return;
    }
    double extra = end.recoveries > 0 ? end.cycles - baseline : 0;
    cost->cycles = interval_exact(extra);
    cost->time_s = interval_exact(extra_s(model, baseline, end.recoveries, ceil(baseline) + extra));
    bool all_strike = true;
    for (int i = -SAMPLES; i <= SAMPLES; i++)
        all_strike &= allow_for(model, baseline_at(model, (double)i / SAMPLES), end.recoveries,
                                cost) == model->timed->faulty->loss_count;
    if (!all_strike)
        notes_add(notes,
                  "The real job may have converged before a fault that struck the proxy; the "
                  "cost's interval allows for both.");
    allow_for_late_slowdowns(model, cost);
    allow_for_next_fault(model, cost, notes);
    allow_for_prices(model, &cost->time_s);
    if (model->equivalent.is_squeezed)
        notes_add(notes,
                  "A lost region was too large for the proxy and was scaled down, which widens "
                  "the cost's interval. A larger folded.cubes takes more of it.");
    if (model->equivalent.is_crowded)
        notes_add(notes, "The lost regions did not all fit on the proxy together, which widens "
                         "the cost's interval. A larger folded.cubes keeps them apart.");
}

static void add_size(GString *text, const char *before, MeshSize size)
{
    g_string_append(text, text->len > 0 ? ", " : "");
    g_string_append(text, before);
    if (size.cubes > 0)
        g_string_append_printf(text, " %d cube%s", size.cubes, size.cubes == 1 ? "" : "s");
    else
        g_string_append(text, " the base mesh");
    g_string_append_printf(text, " at refinement %d", size.refinements);
}

static char *describe_probes(const CostModel *model, const ProbePlan *plan)
{
    const Workload *workload = model->workload;
    GString *text = g_string_new(NULL);
    if (workload->computed.refinements < workload->size.refinements)
        add_size(text, "depth from up to", plan->narrow);
    if (workload->computed.cubes < workload->size.cubes)
        add_size(text, "width from up to", plan->wide);
    if (model->equivalent.faulty)
        add_size(text, "the faults together on", model->equivalent.size);
    return g_string_free(text, false);
}

static Prober prober_for(const Job *job, SolveCache *cache)
{
    return (Prober){job, cache, probe_plan(&job->workload, job->effort),
                    .start = job->workload.cycle.start};
}

/* They would be wasted on a solve that is cut short. A cycle gains about one digit. */
void cost_ask_ahead(const Job *job, SolveCache *cache)
{
    Prober prober = prober_for(job, cache);
    if (job->workload.max_cycles > -log10(job->workload.tolerance))
        baseline_cycles(&prober, 1);
}

bool cost_try(const Job *job, const TimedSolves *timed, SolveCache *cache, CostFigures *cost,
              GPtrArray *notes)
{
    Interval unknown = interval_exact(nan(""));
    *cost = (CostFigures){unknown, unknown, unknown, unknown, NULL};
    if (timed->baseline->status != SOLVE_CONVERGED)
        return true;
    Prober prober = prober_for(job, cache);
    CostModel model = {&job->workload, timed,
                       .baseline = baseline_cycles(&prober, timed->baseline_cycles)};
    bool has_converged = timed->faulty->solve.convergence.status == SOLVE_CONVERGED;
    bool recovers_forward = has_converged && timed->faulty->loss_count > 0 &&
                            timed->baseline_cycles > 0 &&
                            !strategy_rolls_back(job->workload.strategy);
    if (recovers_forward)
        model.equivalent =
            equivalent_solve(&prober, timed->faulty, timed->baseline,
                             (Approximation){baseline_at(&model, 0), model.baseline.error});
    if (prober.is_waiting)
        return false;

    cost->computed = describe_probes(&model, &prober.plan);
    if (!(model.baseline.value <= job->workload.max_cycles) ||
        (recovers_forward && !model.equivalent.faulty)) {
        notes_add(notes, "The proxy converges, but not all solves at other sizes do, so the real "
                         "job has no cost. Raise solver.tolerance or solver.max_cycles.");
        return true;
    }
    set_baseline(&model, cost);
    if (has_converged)
        set_extras(&model, cost, notes);
    return true;
}
