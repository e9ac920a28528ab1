/* The elements and attributes of SimGrid's platform format, version 4.1. */
#pragma once

#include "sim/platform/platform.h"
#include "sim/platform/xml.h"

/* Checks the DOCTYPE and the version. */
bool schema_check_document(xmlDoc *document, GError **error);

/* Checks an element's tag and attributes, refuses what cannot be simulated faithfully, and rewrites
 * each bandwidth and latency in base units, so that SimGrid reads the same number as we do. */
bool schema_check_element(Platform *platform, xmlNode *element, GError **error);
