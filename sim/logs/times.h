/* Reading a column of times. What one value leaves open, such as the order of day and month, is
 * settled from the whole column, or else the user is asked. */
#pragma once

#include "sim/logs/options.h"

typedef struct {
    const char *file, *column;
    const LogOptions *options;
    const GPtrArray *texts;
    GPtrArray *notes;
} TimeColumn;

/* Seconds for each text; NaN for one that cannot be read. `are_dates` says that they count from
 * 1970. The caller frees them. */
double *times_read(const TimeColumn *column, bool *are_dates, GError **error);
