/* Distributions fitted to the gaps between a log's failures. */
#pragma once

#include "sim/logs/log.h"
#include "sim/result/result.h"

/* A new result, or an error if the log has too few distinct gaps. */
Result *fit_log(const char *name, const Log *log, GError **error);
