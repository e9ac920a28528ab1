/* Tables as CSV that spreadsheets open safely. */
#pragma once

#include "sim/report/dataset.h"

/* Text that a spreadsheet would run as a formula gets an apostrophe in front. The caller frees it.
 */
char *csv_of(const Dataset *dataset);
