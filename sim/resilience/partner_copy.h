/* What a checkpoint in memory costs on the network. */
#pragma once

#include "sim/machine/network.h"

/* The time for all working nodes to send their state, `bytes` by node, to their partners outside
 * this domain at once. */
double partner_copy_s(Network *network, const Machine *machine, FailureDomain domain,
                      const double *bytes);
