/* Writing platform files. Each is commented XML that plain SimGrid loads too. */
#pragma once

#include "sim/base/json.h"

enum { BGQ_MOST_RACKS = 1024 };

/* A Blue Gene/Q partition of a whole number of midplanes, which are half a rack each. */
char *design_bgq(int midplanes);

/* Blue Gene/Q's nodes and links on a torus of any shape. */
char *design_torus(const int *dimensions, int count);

/* This computer, from the figures that exafault-calibrate reports. */
char *design_measured(const json_t *figures, int cores);
