/* Results as JUnit XML, which CI systems show as tests. */
#pragma once

#include "sim/base/json.h"

/* A case for each expectation of a result or of a sweep's results, and one for a single run's
 * status. */
char *junit_of(const char *suite, const json_t *result);
