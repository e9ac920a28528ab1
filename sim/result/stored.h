/* Results as the text that --json prints and --out stores. */
#pragma once

#include "sim/result/result.h"

enum { RESULT_MOST_BYTES = 1000000000 };

/* One object, or a list for a sweep. The caller frees it. */
char *results_to_text(const Results *results);

/* Reads a stored run, sweep, campaign or fit, from this or an earlier release. Every field is
 * checked, and an error names the first that is wrong. */
Results *results_parse(const char *name, const char *text, GError **error);

/* Frees what results_parse gave. */
void results_free(Results *results);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Results, results_free)
