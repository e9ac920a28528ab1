/* The <prop> elements that matter to us: SimGrid's wattage, and our own, named exafault/... */
#pragma once

#include "sim/platform/platform.h"
#include "sim/platform/xml.h"

/* What the zones around an element, and the element itself, say of its hosts. */
typedef struct {
    HostGroup group;
    const char *wattage_per_state; /* or NULL */
    GHashTable *seen;              /* the values so far of the whole machine's properties */
} Inherited;

/* Reads an element's properties into those of the machine and of its hosts, then removes
 * them, since SimGrid would keep a copy for every host. */
bool properties_read(xmlNode *element, Platform *platform, Inherited *inherited, GError **error);

/* Gives the group the wattage of this element's power state. */
bool properties_settle_wattage(const xmlNode *element, Inherited *inherited, GError **error);

/* Takes the default loopback from a <config>, and notes each other option as ignored. */
bool properties_read_config(const xmlNode *config, Platform *platform, GError **error);

/* The item of a list such as "1Gf, 500Mf" that belongs to the element's power state. */
char *properties_for_pstate(const xmlNode *element, const char *list, GError **error);
