/* What one field of a log holds, as far as its own text shows. */
#pragma once

#include <stdbool.h>

typedef enum {
    FIELD_MISSING,
    FIELD_TEXT,
    FIELD_NUMBER, /* with or without a unit of time */
    FIELD_CLOCK,  /* a time of day */
    FIELD_DAY,    /* a date without one */
    FIELD_MOMENT, /* and with one */
    FIELD_KIND_COUNT
} FieldKind;

FieldKind field_kind(const char *text);

/* True if it is empty, or a word such as "n/a". */
bool field_is_missing(const char *text);

/* Gives the number and its own unit, which is 0 if it has none. */
bool field_number(const char *text, bool decimal_commas, double *number, double *unit_s);

/* A length of time as H:MM, H:MM:SS or Slurm's D-HH:MM:SS. */
bool field_clock_length(const char *text, double *seconds);

/* The unit in which numbers from `least` to `most` are Unix time stamps from 2001 to 2096, or NULL.
 */
const char *field_stamp_unit(double least, double most);
