#include "sim/cost/prober.h"

#include <math.h>

const Trajectory *prober_get(Prober *prober, const Probe *probe)
{
    const Trajectory *trajectory = solve_cache_probe(prober->cache, prober->job, probe);
    prober->is_waiting |= trajectory == NULL;
    return trajectory;
}

const Trajectory *prober_baseline(Prober *prober, int cubes, int refinements)
{
    return prober_get(prober, &(Probe){{cubes, refinements},
                                       .tolerance = prober->job->workload.tolerance,
                                       .start = prober->start});
}

double prober_baseline_cycles(Prober *prober, int cubes, int refinements)
{
    const Trajectory *trajectory = prober_baseline(prober, cubes, refinements);
    return trajectory ? trajectory_cycles_at(trajectory, prober->job->workload.tolerance) : nan("");
}
