/* Telling a log's columns by their contents and their names. */
#pragma once

#include "sim/logs/selection.h"

enum { NO_COLUMN = -1 };

typedef struct {
    int column;
    int clock; /* the time of day, if it stands apart from the date */
} TimeColumns;

typedef struct {
    TimeColumns time;
    TimeColumns repair; /* the end of each outage, or its length */
    int location;
} Columns;

/* For a HeaderTest whose context is the LogOptions. */
bool columns_is_header(const GPtrArray *fields, const void *options);

/* Those that the options name, or else those that the log leaves no doubt of. An error that lists
 * the candidates if it does for the time. */
bool columns_find(const Selection *selection, Columns *columns, GError **error);

/* True if the repair column holds the ends of outages, and not their lengths. */
bool columns_hold_ends(const Selection *selection, const Columns *columns);

/* Appends a row's date and time of day, as one text, to an array that frees it. */
void columns_add_text(const Rows *rows, guint row, TimeColumns columns, GPtrArray *texts);

/* The name of one, or "DATE+CLOCK" for two; NULL for none. The caller frees it. */
char *columns_name(const Rows *rows, TimeColumns columns);
