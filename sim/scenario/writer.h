/* A scenario as JSON, for results and for other processes. */
#pragma once

#include "sim/base/literal.h"
#include "sim/scenario/keys.h"
#include "sim/scenario/scenario.h"

/* Every key that has a value, in a form that binds again to the same scenario. */
struct json_t *scenario_to_json(Scenario *scenario);

/* A new reference to one key's value in that form; null if it has none. */
Literal *scenario_value(Scenario *scenario, const Key *key);

/* The whole as text: indented for people, or on one line with every bit. The caller frees it. */
char *scenario_pretty(Scenario *scenario);
char *scenario_exact(Scenario *scenario);

/* As YAML with a line for each section, and every bit. The caller frees it. */
char *scenario_lines(Scenario *scenario);

/* Text that is equal for two scenarios if they agree on the listed keys or sections, each of which
 * must exist. The caller frees it. */
char *scenario_signature(Scenario *scenario, const char *const *names);
