/* A sweep's results as a table for a terminal: the last varied key across, the others down. */
#pragma once

#include "sim/base/json.h"

/* Shows one result field, or with NULL the cost of the faults. */
void summary_of_sweep(GString *out, const json_t *results, const char *field);
