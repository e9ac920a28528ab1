/* The elements of a platform file that make hosts. */
#pragma once

#include "sim/platform/properties.h"

/* True for the elements that do. */
bool hosts_are_made_by(const xmlNode *element);

/* Before any is read: marks the hosts that nothing connects, such as a front end, unless all are
 * so. */
void hosts_leave_out_isolated(Platform *platform, xmlNode *root);

/* Adds the hosts of an element to the platform. */
bool hosts_read(Platform *platform, xmlNode *element, Inherited inherited, GError **error);

/* Those that were read from an element, or NULL. Valid until more are read. */
const HostGroup *hosts_of(const Platform *platform, const xmlNode *element);
