/* How far the finest nodes are from the boundary function, taken as the exact solution. A NaN is
 * infinitely far. */
#pragma once

#include "solver/multigrid/region.h"

/* A multiplier's error counts from its own mean, which no rank knows by itself. */
typedef struct {
    double volume, mean, squared_integral, least, most;
} Scatter;

typedef struct {
    double largest, squared_integral; /* of the primal components together */
    Scatter multiplier;
} Deviation;

/* Over a region's own cells. */
Deviation deviation_of(const Region *region);

/* Over the cells of both. One that is all zero has none. */
Deviation deviation_merge(Deviation a, Deviation b);

/* From the mean. */
double deviation_largest_of_multiplier(const Deviation *deviation);
