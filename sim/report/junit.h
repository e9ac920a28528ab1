/* Results as JUnit XML, which CI systems show as tests. */
#pragma once

#include "sim/result/result.h"

/* A case for each expectation of a result or of a sweep's results, and one for a single run's
 * status. The caller frees it. */
char *junit_of(const char *suite, const Results *results);

/* The same with one test, which has passed. */
char *junit_of_pass(const char *suite, const char *name);
