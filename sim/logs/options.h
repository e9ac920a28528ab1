/* What the user has said about how to read a log. */
#pragma once

#include "sim/base/error.h"

/* All may be NULL. */
typedef struct {
    const char *time_column, *location_column, *time_unit, *date_order;
    const GPtrArray *filters; /* COLUMN=VALUE or COLUMN!=VALUE */
    bool in_scenario;         /* so that errors name keys, not options */
    const char *time_kind;    /* "times" or "gaps" */
    const char *repair_column, *repair_unit;
} LogOptions;

/* An error if one has a value that it cannot have. */
bool log_options_check(const LogOptions *options, GError **error);

/* In the order of DateOrder. */
extern const char *const LOG_DATE_ORDERS[];

/* "time-unit" as the user would give it: --time-unit or faults.trace.time_unit. Interned. */
const char *log_option_name(const LogOptions *options, const char *option);
