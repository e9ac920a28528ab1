/* Errors travel as GErrors whose code is the exit status that they call for. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef enum {
    EXIT_DONE = 0,
    EXIT_JOB_FAILED = 1,
    EXIT_BAD_INPUT = 2,
    EXIT_INTERNAL = 3,
    EXIT_SIGNALLED = 128, /* plus the signal's number */
} ExitStatus;

/* Sets an error that calls for this ExitStatus; `error` may be NULL. */
void error_set(GError **error, int status, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* These set the error and give false, for `return FAIL(...)`. */
#define FAIL(error, ...) (error_set(error, EXIT_BAD_INPUT, __VA_ARGS__), false)
#define FAIL_INTERNAL(error, ...) (error_set(error, EXIT_INTERNAL, __VA_ARGS__), false)

/* Adds a line to a list of remarks for the user, unless it is there already. */
void notes_add(GPtrArray *notes, const char *format, ...) G_GNUC_PRINTF(2, 3);
void notes_add_all(GPtrArray *notes, const GPtrArray *more);
