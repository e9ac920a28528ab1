/* Small additions to Jansson. A path such as "faults.0.time" or "faults[0].time" names a field. */
#pragma once

#include "sim/base/error.h"

#include <jansson.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(json_t, json_decref)

/* The steps of a path; free with g_strfreev. */
char **json_path_steps(const char *path);

/* A borrowed reference, or NULL. */
json_t *json_at(const json_t *root, const char *path);

/* NaN if the field is missing or no number. */
double json_number_at(const json_t *root, const char *path);

/* "" if the field is missing or no string. */
const char *json_text_at(const json_t *root, const char *path);

/* null for NaN and infinities, which JSON lacks. */
json_t *json_finite(double number);

/* An integer if the number is whole, else as json_finite. */
json_t *json_plain(double number);

/* A string from any bytes, such as a path; those that are not UTF-8 are replaced. */
json_t *json_text(const char *text);

json_t *json_texts(const GPtrArray *texts);

/* Shares those of the listed members that `from` has. */
void json_copy_fields(json_t *to, const json_t *from, const char *const *fields);

/* For people and their scripts: indented, 15 digits, with a final newline. */
char *json_pretty(const json_t *value);

/* On one line, with every bit of each number. */
char *json_exact(const json_t *value);

/* A scalar as its bare text, anything else as compact JSON. */
char *json_brief(const json_t *value);
