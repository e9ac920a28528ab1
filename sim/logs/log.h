/* A failure log: when things failed, and where. docs/failures.md says what it may look like. */
#pragma once

#include "sim/logs/options.h"

enum { LOG_MOST_BYTES = 200000000 };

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

/* From UTF-8 text, or from a file. The log has at least one event; or NULL and an error. */
Log *log_parse(const char *name, const char *text, const LogOptions *options, GError **error);
Log *log_read(const char *path, const LogOptions *options, GError **error);
void log_free(Log *log);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Log, log_free)
