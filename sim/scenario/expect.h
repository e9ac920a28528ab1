/* A scenario's `expect` block: conditions on the fields of its result. */
#pragma once

#include "sim/scenario/scenario.h"

/* Checks the block's form, and that each condition is on one of `fields`, the result's top-level
 * names. `expect` may be NULL. */
bool expect_check(const Value *expect, const char *const *fields, GError **error);

/* For each condition: {field, expected, actual, holds}. One on a field that the result
 * lacks does not hold. */
json_t *expect_evaluate(const Value *expect, const json_t *result);
