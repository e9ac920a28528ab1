/* The topology-aware mapping: neighbours in the mesh become neighbours in the machine. */
#pragma once

#include "sim/platform/placement.h"

/* On a torus, makes the job's nodes a compact box instead of the first ones. */
void bisection_choose_nodes(const Platform *platform, Placement *placement);

/* Deals the ranks anew, leaving each node as many as it has. The ranks are halved along their
 * longest extent in space and the nodes along theirs in the torus, again and again. In other
 * networks nodes are halved by number, which follows switches and groups. */
void bisection_map(const Platform *platform, const Layout *layout, Placement *placement);
