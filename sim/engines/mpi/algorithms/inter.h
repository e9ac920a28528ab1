/* The steps of collectives on an intercommunicator. Every rank talks directly to the remote ones
 * that it needs, which suits the small groups that a spawn makes. */
#pragma once

#include "sim/engines/mpi/algorithms/blocks.h"

/* The same buffer for every remote rank, or a block for each. */
void plan_send_to_remote(Collective *collective, Buffer buffer);
void plan_scatter_to_remote(Collective *collective, const Blocks *blocks);
void plan_gather_from_remote(Collective *collective, const Blocks *blocks);

/* Combines a buffer from each of them. */
void plan_reduce_from_remote(Collective *collective, Buffer output);
