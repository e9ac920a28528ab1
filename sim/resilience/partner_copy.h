/* Checkpoints in memory: every node keeps the copy of one other. */
#pragma once

#include "sim/machine/network.h"

/* The time for all working nodes to send their state, `bytes` by node, to their partners at once.
 */
double partner_copy_s(Network *network, const Machine *machine, const double *bytes);
