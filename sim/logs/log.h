/* A failure log: when things failed, and where. docs/failures.md says what it may look like. */
#pragma once

#include "sim/logs/event.h"
#include "sim/logs/options.h"

enum { LOG_MOST_BYTES = 200000000 };

/* The names of those that were read. The last two may be NULL. */
typedef struct {
    char *time, *location, *repair;
} LogColumns;

typedef struct {
    GArray *events; /* of LogEvent, in time order */
    int rows;
    LogColumns columns;
    bool has_days_only;
    double mean_repair_s; /* NaN if no event has one */
    char *digest;
    GPtrArray *notes; /* how it was read, what was dropped and why */
} Log;

/* From a file's unpacked bytes, or from its path. The log has at least one event; or NULL and an
 * error. */
Log *log_parse(const char *name, const GString *bytes, const LogOptions *options, GError **error);
Log *log_read(const char *path, const LogOptions *options, GError **error);
void log_free(Log *log);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Log, log_free)
