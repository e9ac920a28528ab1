/* The machine as slowdowns leave it at one time, for pricing. */
#pragma once

#include "sim/engines/actors/slow_links.h"

typedef struct {
    Network *network;
    const Allocation *allocation;
    const Slowdowns *slowdowns;
    GArray *links; /* of SlowLink */
} SlowMachine;

/* The price of a task on the machine in some state. The name is the same whenever the same
 * slowdowns hold, and 0 if none does. */
typedef double ConditionalPrice(void *context, const Allocation *allocation, GQuark name);

/* What the task takes from this start. Each state that it meets is put into the network's links and
 * the allocation's machine, priced, and taken out again. */
double conditions_duration_s(const SlowMachine *machine, double start_s, ConditionalPrice *price,
                             void *context);
