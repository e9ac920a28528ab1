/* Results as one page. */
#pragma once

#include "sim/result/result.h"

/* The caller frees it. `undrawn` gets the number of figures without a picture: all, if `draws` is
 * false. */
char *report_html(const Results *results, bool draws, int *undrawn);
