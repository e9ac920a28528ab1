/* A result as one page. */
#pragma once

#include "sim/base/json.h"

enum { RESULT_MOST_BYTES = 1000000000 };

/* Parses a stored result: that of a run, a sweep, a campaign or a fit, from this or an earlier
 * release. */
json_t *report_parse(const char *name, const char *text, GError **error);

/* `undrawn` gets the number of figures without a picture: all, if `draws` is false. */
char *report_html(const json_t *result, bool draws, int *undrawn);
