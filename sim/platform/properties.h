/* The <prop> elements that matter to us: SimGrid's wattage, and our own, named exafault/... */
#pragma once

#include "sim/platform/platform.h"
#include "sim/platform/xml.h"

/* Reads an element's properties into those of the machine and of its hosts, then removes
 * them, since SimGrid would keep a copy for every host. */
bool properties_read(xmlNode *element, PlatformProperties *properties, HostGroup *group,
                     GPtrArray *notes, GError **error);

/* The item of a list such as "1Gf, 500Mf" that belongs to the element's power state. */
char *properties_for_pstate(const xmlNode *element, const char *list, GError **error);
