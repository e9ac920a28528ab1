/* One solve as JSON: what an engine hands back, before it is set beside its baseline. */
#pragma once

#include "sim/engines/record.h"
#include "sim/faults/director.h"

/* An error if the record is incomplete: only that tells a deadlock from success. */
json_t *outcome_create(const Director *director, const Record *record, GError **error);
