/* The XML that SimGrid is given, from a platform file that has been read. */
#pragma once

#include "sim/platform/platform.h"
#include "sim/platform/xml.h"

/* Sets the platform's `xml`. Every host gets a loopback, and the platform the kind of that link. */
void render_platform(Platform *platform, xmlNode *root);
