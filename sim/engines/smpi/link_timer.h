/* Changes the bandwidth of SimGrid's links as slowdowns begin and end. Transfers that are under way
 * go on at the new rate. */
#pragma once

#include "sim/engines/execution.h"
#include "sim/machine/network.h"

typedef struct LinkTimer LinkTimer;

/* NULL if no link slows down; the other two take that. Free it only after the simulation. */
LinkTimer *link_timer_create(Network *network, const Execution *execution);
void link_timer_free(LinkTimer *timer);

/* Call it after each review, which may have begun a slowdown. */
void link_timer_update(LinkTimer *timer);
