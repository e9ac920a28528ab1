/* Telling a log's columns by their names. */
#pragma once

#include "sim/logs/options.h"
#include "sim/logs/rows.h"

enum { NO_COLUMN = -1 };

typedef struct {
    int time;
    int clock; /* the time of day, if it stands apart from the date */
    int location;
} Columns;

/* A HeaderTest whose context is the LogOptions. */
bool columns_is_header(const GPtrArray *fields, const void *options);

/* Those that the options name, or else the likeliest. An error if none holds times. */
bool columns_find(const Rows *rows, const LogOptions *options, Columns *columns, GError **error);

/* By its name in any case and spacing, or by its number from 1. `option` is for the error. */
bool columns_by_name(const Rows *rows, const char *name, const char *option, int *column,
                     GError **error);

/* The words of a name in lower case: "eventTime (h)" has event, time and h. */
GStrv columns_words(const char *name);
