/* Between a document's values and JSON. */
#pragma once

#include "sim/base/json.h"
#include "sim/scenario/document.h"

/* Scalars become numbers or booleans where they read as such. */
json_t *value_to_json(const Value *value);

/* A new value, all of whose parts have this place. */
Value *value_from_json(json_t *json, const char *place);
