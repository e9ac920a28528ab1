/* The links that each element of a platform file really gives, and the attributes that give none.
 */
#pragma once

#include "sim/platform/platform.h"
#include "sim/platform/xml.h"

/* Adds an element's kinds of link to the platform, after its hosts. Notes and removes what SimGrid
 * would drop, and refuses what neither it nor we can build. */
bool links_read(Platform *platform, xmlNode *element, GError **error);
