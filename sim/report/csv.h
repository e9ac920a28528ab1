/* Tables as CSV that spreadsheets open safely. */
#pragma once

#include "sim/base/json.h"

/* `rows` is a list of maps; the columns are their keys, in order of appearance. Text that a
 * spreadsheet would run as a formula gets an apostrophe in front. */
char *csv_from_rows(const json_t *rows);

/* The varied keys and the main figures of a list of results: one row for each run, or for each
 * strategy of each campaign. */
json_t *csv_rows_of_results(const json_t *results);
