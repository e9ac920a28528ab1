/* How long each outage lasted, from a column of their ends or of their lengths. */
#pragma once

#include "sim/logs/columns.h"

/* Sets `repairs_s` for the kept rows that have one. A column that cannot be read so is an error if
 * the user named it; otherwise a note says why, and it is taken out of `columns`. */
bool outage_lengths_read(const Selection *selection, Columns *columns, double *repairs_s,
                         GError **error);
