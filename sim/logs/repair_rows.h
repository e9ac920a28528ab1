/* Many logs have a second row for the end of each outage. Read as failures, those halve the MTBF.
 */
#pragma once

#include "sim/logs/columns.h"

/* An error, which names the filter to give, if such rows are among those kept. If the user has left
 * them out, they give the kept rows' `repairs_s`, and `*column` is the one that tells them. */
bool repair_rows_read(const Selection *selection, const Columns *columns, double *repairs_s,
                      int *column, GError **error);
