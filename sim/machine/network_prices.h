/* What reductions and single messages take on a network, without simulating them. */
#pragma once

#include "sim/machine/network.h"

/* The time from the last rank entering a reduction to all having its result. The second does
 * without any hardware for it. */
double network_reduce_s(Network *network, const Allocation *allocation, const Team *team);
double network_software_reduce_s(Network *network, const Allocation *allocation, const Team *team);

/* Adds a message to those that start together with it, and returns when the latest of them on its
 * route ends. `queued_s` holds the doubles for that, by link, and starts empty; NULL is an idle
 * network. */
double network_queue_s(Network *network, GArray *queued_s, int from_host, int to_host,
                       double bytes);
