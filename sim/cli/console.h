/* Standard output, and progress on standard error. */
#pragma once

#include "sim/runner/task.h"

/* An error if the text could not be written, as on a full disk. */
bool console_print(const char *text, GError **error);

/* Writes text to a file, or prints it if `path` is NULL or "-". */
bool console_emit(const char *path, const char *text, GError **error);

/* A progress line with the time left. It shows on a terminal only. Starts zeroed. */
typedef struct {
    double start_s, shown_s, start_fraction;
    bool visible;
} Progress;

/* Fits BatchOptions.progressed, with a Progress as its context. */
void progress_show(void *context, const Task *tasks, int count);
void progress_clear(Progress *progress);
