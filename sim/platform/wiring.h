/* Clusters that SimGrid would misbuild, written out for it as zones, links and routes:
 *
 * - FATPIPE links, which it makes SHARED in a cluster;
 * - a fat tree with limiters and more switches than hosts, whose limiters it gives one name twice;
 * - a dragonfly with the property exafault/wiring="spread". */
#pragma once

#include "sim/platform/platform.h"
#include "sim/platform/xml.h"

/* True if a <cluster> is one of those. */
bool wiring_is_ours(const xmlNode *cluster, const HostGroup *group);

/* An error if it is, and we cannot build it either. */
bool wiring_check(const xmlNode *cluster, const HostGroup *group, GError **error);

/* Appends the zone that takes its place. */
void wiring_write(GString *xml, const Platform *platform, const xmlNode *cluster,
                  const HostGroup *group);

/* The name of a star's router, which the caller frees. */
char *wiring_router_name(const xmlNode *cluster);
