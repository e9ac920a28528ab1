#include "sim/cost/baseline.h"

#include <math.h>

/* Width and depth are measured apart, though they interact. The error allows for these shares of
 * their effects, and for so many cycles besides. */
static const double WIDTH_ERROR_SHARE = 0.35;
static const double DEPTH_ERROR_SHARE = 0.1;
static const double LEAST_ERROR = 0.1;

/* The cycles that width saves are those of errors at the base cells' edges, which weigh less with
 * each refinement. This share of them is left after one, and the error allows for half the rest. */
static const double WIDTH_LEFT = 0.85;

/* On fine meshes the first residual sits at the boundary, and the last is smooth, so that their
 * ratio falls like this power of the mesh width. Full multigrid adds the order of the elements. */
static const double RESIDUAL_ORDER[] = {[START_ZERO] = 1.5, [START_FMG] = 3.5};

/* What one more refinement does to the cycles once that holds. */
static double limiting_step(const Trajectory *deepest, Start start, double cycles)
{
    double gain = log(trajectory_residual_at(deepest, fmax(0, cycles - 1)) /
                      trajectory_residual_at(deepest, fmax(1, cycles)));
    return -RESIDUAL_ORDER[start] * log(2) / gain;
}

Approximation baseline_depth_effect(Prober *prober, int refinements)
{
    int real = prober->job->workload.size.refinements;
    MeshSize narrow = prober->plan.narrow;
    if (refinements == real)
        return (Approximation){0};
    const Trajectory *deepest = prober_baseline(prober, narrow.cubes, narrow.refinements);
    double cycles = prober_baseline_cycles(prober, narrow.cubes, narrow.refinements);
    Approximation effect = {0};
    if (narrow.refinements < real) {
        double step = cycles - prober_baseline_cycles(prober, narrow.cubes, narrow.refinements - 1);
        effect = extrapolate_towards(
            step, deepest ? limiting_step(deepest, prober->start, cycles) : nan(""),
            real - narrow.refinements);
    }
    effect.value += cycles - prober_baseline_cycles(prober, narrow.cubes, refinements);
    return effect;
}

/* The mesh from which the trend to the widest one is taken. */
static int half_as_wide(const Prober *prober)
{
    return (prober->plan.wide.cubes + 1) / 2;
}

/* From the widest probe to the job, and from the one half as wide to the widest. */
static double doublings_left(const Prober *prober)
{
    return log2((double)prober->job->workload.size.cubes / prober->plan.wide.cubes);
}

static double doublings_measured(const Prober *prober)
{
    return log2((double)prober->plan.wide.cubes / half_as_wide(prober));
}

Approximation baseline_width_effect(Prober *prober, int cubes)
{
    MeshSize wide = prober->plan.wide;
    if (cubes == prober->job->workload.size.cubes)
        return (Approximation){0};
    double cycles = prober_baseline_cycles(prober, wide.cubes, wide.refinements);
    Approximation effect = {0};
    if (doublings_left(prober) > 0) {
        double step =
            cycles - prober_baseline_cycles(prober, half_as_wide(prober), wide.refinements);
        effect = extrapolate_fading(step / doublings_measured(prober), doublings_left(prober));
    }
    effect.value += cycles - prober_baseline_cycles(prober, cubes, wide.refinements);
    return effect;
}

static double first_norm(Prober *prober, int cubes)
{
    const Trajectory *trajectory = prober_baseline(prober, cubes, prober->plan.wide.refinements);
    return trajectory ? trajectory->first_norm : nan("");
}

double baseline_fault_weight(Prober *prober, int cubes)
{
    if (cubes == prober->job->workload.size.cubes)
        return 1;
    double widest = first_norm(prober, prober->plan.wide.cubes);
    double growth = doublings_left(prober) > 0
                        ? pow(widest / first_norm(prober, half_as_wide(prober)),
                              doublings_left(prober) / doublings_measured(prober))
                        : 1;
    return cubes * first_norm(prober, cubes) / (prober->job->workload.size.cubes * widest * growth);
}

/* What the job's further refinements take from an effect of width that was measured at this one. */
static double width_lost(const Prober *prober, double effect, int refinements)
{
    return effect * (1 - pow(WIDTH_LEFT, prober->job->workload.size.refinements - refinements));
}

Approximation baseline_cycles(Prober *prober, double timed_cycles)
{
    if (timed_cycles == 0)
        return (Approximation){0};
    MeshSize timed = prober->job->workload.computed;
    Approximation depth = baseline_depth_effect(prober, timed.refinements);
    Approximation width = baseline_width_effect(prober, timed.cubes);
    double lost = width_lost(prober, width.value, prober->plan.wide.refinements);
    if (timed.refinements < prober->job->workload.size.refinements &&
        timed.cubes > prober->plan.narrow.cubes)
        lost += width_lost(prober,
                           timed_cycles - prober_baseline_cycles(prober, prober->plan.narrow.cubes,
                                                                 timed.refinements),
                           timed.refinements);
    return (Approximation){
        timed_cycles + depth.value + width.value - lost,
        LEAST_ERROR + hypot(hypot(depth.error + DEPTH_ERROR_SHARE * fabs(depth.value), lost / 2),
                            width.error + WIDTH_ERROR_SHARE * fabs(width.value))};
}
