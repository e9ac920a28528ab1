/* What a single run's result holds for its report, beyond a sweep's cells. */
#pragma once

#include "sim/faults/director.h"

/* Adds `machine`, the runs of working, spare and failed hosts, and `slices`. */
void details_add(json_t *outcome, const Director *director);
