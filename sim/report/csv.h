/* Tables as CSV that spreadsheets open safely. */
#pragma once

#include "sim/base/json.h"

/* `rows` is a list of maps; the columns are their keys, in order of appearance. Text that a
 * spreadsheet would run as a formula gets an apostrophe in front. */
char *csv_from_rows(const json_t *rows);

/* One row for each result of a sweep: the varied keys, then the main figures. */
json_t *csv_rows_of_sweep(const json_t *results);
