/* One key's value, from text into its field of a struct. */
#pragma once

#include "sim/scenario/keys.h"

/* Gives the field the value of a key that was left out: UNSET, NULL or an empty list. */
void field_unset(const Key *key, void *record);

/* Fills an unset field of any type but records. Texts are kept in `source`. `name` is the key's
 * full name, for errors. */
bool field_read(const ScenarioSource *source, const Key *key, const char *name, const Value *value,
                void *record, GError **error);
