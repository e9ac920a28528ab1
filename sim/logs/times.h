/* Reading a column of times. What one value leaves open, such as the order of day and month, is
 * settled from the whole column, or else the user is asked. */
#pragma once

#include "sim/logs/fields.h"
#include "sim/logs/options.h"

typedef struct {
    const char *file, *column;
    const LogOptions *options;
    const char *unit, *unit_option; /* of bare numbers, if the user gave it; and how to give it */
    const GPtrArray *texts;
    GPtrArray *notes;
} TimeColumn;

/* Seconds for each text, which the caller frees; NaN for one that cannot be read. Unless `kind` is
 * FIELD_NUMBER they count from 1970. */
double *times_read(const TimeColumn *column, FieldKind *kind, GError **error);

/* True if a column's name is that of the gaps between failures. */
bool times_name_gaps(const char *name);

/* Whether the seconds that were read are such gaps. An error if that is not clear. */
bool times_are_gaps(const TimeColumn *column, FieldKind kind, const double *seconds, bool *are_gaps,
                    GError **error);
