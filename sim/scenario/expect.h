/* A scenario's `expect` block: conditions on the fields of its result. */
#pragma once

#include "sim/base/literal.h"
#include "sim/scenario/document.h"

typedef enum { AT_LEAST, AT_MOST, EQUALS } Comparison;
extern const char *const COMPARISON_WORDS[];

/* One condition, and how the result met it. */
typedef struct {
    char *field;
    Comparison comparison;
    Literal *expected;
    Literal *actual; /* NULL if the result has no such field; the condition then fails */
    bool holds;
    bool is_on_proxy; /* the figure is not the real job's; the caller sets this */
} Expectation;

/* Checks the block's form, and that each condition is on one of `fields`, the result's top-level
 * names. `expect` may be NULL. */
bool expect_check(const Value *expect, const char *const *fields, GError **error);

/* Tests a result as users see it. The caller frees the array and what its items hold. */
Expectation *expect_evaluate(const Value *expect, const struct json_t *result, int *count);
