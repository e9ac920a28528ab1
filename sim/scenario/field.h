/* One key's value: from text into its field of a struct, and from there to JSON. */
#pragma once

#include "sim/scenario/keys.h"

void field_unset(const Key *key, void *record);

/* For every type but records. `name` is the key's full name, for errors. */
bool field_read(Scenario *scenario, const Key *key, const char *name, const Value *value,
                void *record, GError **error);

/* The keys of a table that have values, nested at their dots. */
json_t *fields_to_json(const Key *table, const void *record);

/* Scalars become numbers or booleans where they read as such. */
json_t *value_to_json(const Value *value);

/* Makes the scenario free a block when it is freed itself. */
void *scenario_own(Scenario *scenario, void *block);
