/* The topology-aware mapping: ranks that are neighbours in space become neighbours in the machine.
 */
#pragma once

#include "sim/platform/platform.h"

/* On a torus, makes the job's nodes a compact box instead of the first ones. */
void bisection_choose_nodes(const Platform *platform, int nodes, int *host_of_node);

/* Deals the ranks anew, leaving each node as many as it has. The ranks are halved along their
 * longest extent in space and the nodes along theirs in the torus, again and again. In other
 * networks nodes are halved by number, which follows switches and groups. `positions` has x, y and
 * z of each rank. */
void bisection_map(const Platform *platform, int nodes, const int *host_of_node, int ranks,
                   const float *positions, int *host_of_rank);
