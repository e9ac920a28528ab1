/* The power that a job's nodes draw, from SimGrid's wattage properties. */
#pragma once

#include "sim/faults/pool.h"

/* Watts of the job's working and spare nodes while the ranks of `busy` run, or NaN if a host has no
 * wattage. A rank loads its core also while it waits, since MPI polls. `is_down` is by host. */
double power_of_job(const SparePool *pool, const Team *busy, const bool *is_down, bool with_spares);
