/* A run's answer, in a sentence or two. */
#pragma once

#include "sim/result/result.h"

/* The caller frees each. */
char *headline_of_run(const Result *result);
char *headline_of_program(const ProgramRunFigures *run);

/* True if the run's `cost` was estimated from probes, and so has intervals. */
bool headline_is_estimate(const Result *result);

/* An estimate with its bounds, as in "2.1 s (1.2 s to 3.5 s)" or "13 cycles (12 to 14)". The caller
 * frees it. */
char *headline_duration(Interval time_s);
char *headline_whole_cycles(Interval cycles);
