/* Binding a document to the table of keys. */
#pragma once

#include "sim/scenario/scenario.h"

/* NULL, and an error that names the place, for an unknown key or a bad value. Relative paths start
 * from the folder of `origin`. */
Scenario *scenario_bind(const Value *document, const char *origin, GError **error);

/* The same from YAML text. */
Scenario *scenario_parse(const char *text, const char *origin, GError **error);

/* The scenario in which no key is given. */
Scenario *scenario_defaults(void);

/* A fault event without a time or a place. */
EventKeys scenario_empty_event(void);

/* The first key that begins with `prefix` and has a value, or NULL. */
const char *scenario_first_given(Scenario *scenario, const char *prefix);
