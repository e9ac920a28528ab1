/* A failure log: when things failed, and where. docs/failures.md says what it may look like. */
#pragma once

#include "sim/base/error.h"

enum { LOG_MOST_BYTES = 200000000 };

/* All may be NULL. */
typedef struct {
    const char *time_column, *location_column, *time_unit, *date_order;
    const GPtrArray *filters; /* COLUMN=VALUE or COLUMN!=VALUE */
    bool in_scenario;         /* so that errors name keys, not options */
} LogOptions;

typedef struct {
    double time_s;  /* dates count from the first event, numbers from zero */
    char *location; /* "" if it has none */
} LogEvent;

typedef struct {
    GArray *events; /* in time order */
    int rows;
    char *digest;
    GPtrArray *notes; /* how it was read, what was dropped and why */
} Log;

Log *log_parse(const char *name, const char *text, const LogOptions *options, GError **error);
Log *log_read(const char *path, const LogOptions *options, GError **error);
void log_free(Log *log);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Log, log_free)

/* "time-unit" as the user would give it: --time-unit or faults.trace.time_unit. Interned. */
const char *log_option_name(const LogOptions *options, const char *option);
