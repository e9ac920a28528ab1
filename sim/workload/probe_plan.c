#include "sim/workload/probe_plan.h"

#include "sim/workload/proxy.h"

/* Two cubes per side follow the effect of depth; the lost cells alone, or with their neighbours, do
 * not. The effect of width hardly changes from refinement 4 on. Below it a superman's cycle is
 * nearly a direct solve, so only a large mesh from a file is probed there. */
enum { NARROW_CUBES = 2, SHALLOW_REFINEMENTS = 4 };

static const int WIDE_CUBES[] = {7, 9, 13, 17}; /* by effort */

/* The most refinements from `least` to `most` that the effort affords; `least` if it affords none.
 */
static MeshSize deepest(const Workload *workload, int cubes, int least, int most, int effort)
{
    MeshSize size = {cubes, MIN(MAX(least, most), workload->size.refinements)};
    while (size.refinements > least && !proxy_is_affordable(workload, size, effort))
        size.refinements--;
    return size;
}

ProbePlan probe_plan(const Workload *workload, int effort)
{
    MeshSize timed = workload->computed;
    int least =
        MAX(timed.refinements, workload->mesh_file ? SHALLOW_REFINEMENTS - 1 : STEADY_REFINEMENTS);
    return (ProbePlan){
        .effort = effort,
        .narrow = deepest(workload, MIN(workload->size.cubes, NARROW_CUBES), least,
                          MAX(timed.refinements, SHALLOW_REFINEMENTS) + effort + 1, effort),
        .wide = {CLAMP(WIDE_CUBES[effort], timed.cubes, workload->size.cubes),
                 MIN(workload->mesh_file ? timed.refinements : workload->size.refinements,
                     SHALLOW_REFINEMENTS)},
    };
}

MeshSize probe_plan_for_losses(const ProbePlan *plan, const Workload *workload, const GArray *lost)
{
    MeshSize timed = workload->computed;
    int cubes = proxy_cubes_for(workload, lost);
    int least = MAX(cubes == timed.cubes ? timed.refinements : 0, plan->wide.refinements);
    int most = timed.refinements + MAX(0, plan->effort - DEFAULT_EFFORT);
    return deepest(workload, cubes, least, MIN(most, plan->narrow.refinements), plan->effort);
}
