/* Small additions to Jansson, for the files where data enters or leaves a process. */
#pragma once

#include "sim/base/error.h"

#include <jansson.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(json_t, json_decref)

/* The field at a path such as "faults.0.time" or "faults[0].time": a borrowed reference, or NULL.
 */
json_t *json_at(const json_t *root, const char *path);

/* null for NaN and infinities, which JSON lacks. */
json_t *json_finite(double number);

/* An integer if the number is whole, else as json_finite. */
json_t *json_plain(double number);

/* A string from any bytes, such as a path; those that are not UTF-8 are replaced. */
json_t *json_text(const char *text);

/* For people and their scripts: indented, 15 digits, with a final newline. */
char *json_pretty(const json_t *value);

/* On one line, with every bit of each number. */
char *json_exact(const json_t *value);
