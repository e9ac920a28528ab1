/* The zones and routes of a platform file. SimGrid's own complaints about them name no line. */
#pragma once

#include "sim/platform/platform.h"
#include "sim/platform/xml.h"

/* Checks them, and gives the platform its ZoneTree. Its hosts must have been read. */
bool routes_read(Platform *platform, xmlNode *root, GError **error);

/* True for the elements that list a route. */
bool routes_are_listed_by(const xmlNode *element);
