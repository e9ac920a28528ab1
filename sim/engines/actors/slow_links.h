/* The links of a solve's slowdowns in the loaded network. */
#pragma once

#include "sim/faults/slowdowns.h"
#include "sim/machine/network.h"

typedef struct {
    int link;
    const SlowPeriod *period;
    double full_bytes_per_s;
} SlowLink;

/* An error if some of an array of Slowdown name links that the network lacks. */
bool slow_links_check(Network *network, const GArray *slowdowns, GError **error);

/* A new array with a SlowLink for each slowdown and each of its links. They must have been checked.
 */
GArray *slow_links_find(Network *network, const Slowdowns *slowdowns);

/* The bandwidth of one of that array's links at a time. */
double slow_links_bytes_per_s(const GArray *links, const SlowLink *link, double time_s);
