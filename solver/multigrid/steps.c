#include "solver/multigrid/steps.h"

void step_charge(const Region *region, Step step, int n)
{
    const Hooks *hooks = region->setup.hooks;
    if (hooks->charge)
        hooks->charge(hooks->context, work_of_step(step, n), region->plan.cell_count);
}

bool step_reduce(Region *region, Sum *sums, int count)
{
    const RegionSetup *setup = &region->setup;
    const Team *team = setup->layout ? &setup->layout->team : NULL;
    region->is_interrupted =
        region->is_interrupted || !setup->hooks->reduce(setup->hooks->context, team, sums, count);
    return !region->is_interrupted;
}

bool step_proceed(Region *region, const Level *level, int *steps)
{
    const Hooks *hooks = region->setup.hooks;
    if (region->is_interrupted || level != region_finest(region))
        return !region->is_interrupted;
    if (steps)
        ++*steps;
    region->is_interrupted = hooks->proceed && !hooks->proceed(hooks->context, &region->operation);
    if (steps && region->is_interrupted)
        --*steps;
    return !region->is_interrupted;
}
