/* A <cluster>'s network. SimGrid reads its parameters loosely, and may build another machine. */
#pragma once

#include "sim/platform/platform.h"
#include "sim/platform/xml.h"

/* Checks topo_parameters against the group's hosts, and fills in its topology. */
bool topology_read(xmlNode *cluster, HostGroup *group, GError **error);

/* On all its levels together. */
double topology_tree_switches(const FatTree *tree);
