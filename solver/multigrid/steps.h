/* What the steps of multigrid tell their hooks, and ask them. */
#pragma once

#include "solver/multigrid/region.h"

/* The hooks' `charge` for a step on each of the region's cells. */
void step_charge(const Region *region, Step step, int n);

/* Their `reduce` over its team, for any number of sums. False if the region is interrupted. */
bool step_reduce(Region *region, Sum *sums, int count);

/* Their `proceed`, which is asked on the finest level only. `steps` is the operation's count of
 * such steps, or NULL. False if the region is interrupted. */
bool step_proceed(Region *region, const Level *level, int *steps);
