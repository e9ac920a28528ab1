/* The names of columns, whatever their case and spacing. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* The words of a name in lower case: "eventTime (h)" has event, time and h. */
GStrv name_words(const char *name);

bool name_equals(const char *a, const char *b);

/* True if some word of the name is among these; for the second, if it has words and all are. */
bool name_has(const char *name, const char *const *wanted);
bool name_has_only(const char *name, const char *const *wanted);

/* The first of its words that is a unit of time, interned; or NULL. */
const char *name_time_unit(const char *name);
