/* A result as JSON: format version 1 of docs/results.md. */
#pragma once

#include "sim/result/result.h"

extern const CodecType RESULT_FORMAT;

/* A new result with its own copy of all that `parts` points to. */
Result *result_copy(const Result *parts);

/* Frees a result with all that it holds. Takes NULL. */
void result_free(Result *result);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Result, result_free)

/* The top-level fields of a run, a program or a campaign that `expect` and --show may name. */
const char *const *result_field_names(ResultKind kind);

/* True if a user's path, such as "lost.detection", names a field that each strategy of a campaign
 * has. */
bool result_is_strategy_field(const char *path);

/* A new reference to the field at a user's path, such as "faults[0].time"; or NULL. */
Literal *result_field(const Result *result, const char *path);

/* Tests a run or a campaign against its scenario's `expect`, and keeps the answers in it. */
void result_test_expectations(Result *result);
