/* The power that a job's nodes draw, from SimGrid's wattage properties. */
#pragma once

#include "sim/machine/allocation.h"

/* Watts of the first `nodes` nodes while the ranks of `busy` run, or NaN if a host has no wattage.
 * A rank loads its core also while it waits, since MPI polls. `is_down` is by host. */
double power_w(const Allocation *allocation, int nodes, const Team *busy, const bool *is_down);
