/* What the user has said about how to read a log. */
#pragma once

#include "sim/base/error.h"

/* All may be NULL. */
typedef struct {
    const char *time_column, *location_column, *time_unit, *date_order;
    const GPtrArray *filters; /* COLUMN=VALUE or COLUMN!=VALUE */
    bool in_scenario;         /* so that errors name keys, not options */
} LogOptions;

/* "time-unit" as the user would give it: --time-unit or faults.trace.time_unit. Interned. */
const char *log_option_name(const LogOptions *options, const char *option);
