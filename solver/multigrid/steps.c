#include "solver/multigrid/steps.h"

void step_charge(const Region *region, Step step, int n)
{
    const Hooks *hooks = region->setup.hooks;
    if (hooks->charge)
        hooks->charge(hooks->context, work_of_step(region->equation->work, step, n),
                      region->plan.cell_count);
}

bool step_reduce(Region *region, Sum *sums, int count)
{
    const RegionSetup *setup = &region->setup;
    const Team *team = setup->layout ? &setup->layout->team : NULL;
    for (int first = 0; first < count && !region->is_interrupted; first += REDUCE_MOST)
        region->is_interrupted =
            !setup->hooks->reduce(setup->hooks->context, team, sums + first,
                                  count - first < REDUCE_MOST ? count - first : REDUCE_MOST);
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
