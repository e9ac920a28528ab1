/* Excel's workbooks: Office Open XML, ECMA-376. */
#pragma once

#include "sim/base/error.h"

/* True if the bytes may be one, of the present format or the old. */
bool workbook_is_one(const GString *bytes);

/* The first sheet as CSV with a line for each row. Dates are in ISO 8601, and formulas give the
 * values that were saved. */
char *workbook_first_sheet(const char *name, const GString *bytes, GPtrArray *notes,
                           GError **error);
