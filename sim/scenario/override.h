/* Changing a scenario's document from outside the file, for --set and for sweeps. */
#pragma once

#include "sim/scenario/document.h"

/* Puts a copy of `value` at a path such as "faults.events[0].tet", making maps on the way. */
bool override_set(Value *root, const char *path, const Value *value, GError **error);

/* True if the value at a path was set from outside the file. */
bool override_fixes(const Value *root, const char *path);

/* Applies the "KEY=VALUE" of a --set option, where VALUE is YAML. */
bool override_assign(Value *root, const char *assignment, GError **error);
