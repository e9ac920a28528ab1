/* The elements of a platform file that make hosts. */
#pragma once

#include "sim/platform/platform.h"
#include "sim/platform/xml.h"

/* Adds the hosts of an element to the platform. `group` already has their properties. */
bool hosts_read(Platform *platform, xmlNode *element, HostGroup group, GError **error);
