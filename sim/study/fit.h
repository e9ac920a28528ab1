/* Distributions fitted to the gaps between a log's failures. */
#pragma once

#include "sim/base/json.h"
#include "sim/logs/log.h"

/* An error if the log has too few distinct gaps. */
json_t *fit_log(const char *name, const Log *log, GError **error);
